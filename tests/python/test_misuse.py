"""Any misuse is an exception that names its cause, and leaves the run as it was."""

import math
import threading

import numpy as np
import pytest

import throng
from harness import room

ISLAND = {"box": [12, 0, 14, 2]}


def scenario():
    floors = [
        {"walkable": [{"box": [0, 0, 10, 6]}, ISLAND], "obstacles": [{"box": [7, 0.5, 8, 1.5]}]}
    ]
    return room(floors=floors, movers=[{"name": "cart", "path": [9, 5]}])


MISUSES = {
    "did you mean 'east'": lambda sim: sim.exits["eats"].shut(),
    "no door named 3": lambda sim: sim.doors[3],
    "no exit named 'west'": lambda sim: sim.send([1], "west"),
    "no group named": lambda sim: sim.add_people([[8, 3]], group="staff"),
    "no floor named": lambda sim: sim.add_people([[8, 3]], floor="roof"),
    "must be text": lambda sim: sim.add_people([[8, 3]], floor=0),
    "zero byte": lambda sim: sim.send([1], "east\0"),
    r"shape \(n, 2\), not \(2, 3\)": lambda sim: sim.add_people(np.ones((2, 3))),
    r"shape \(n, 2\), not \(\)": lambda sim: sim.add_people(None),
    "must be numbers": lambda sim: sim.add_people([[1, 2], [3]]),
    "finite": lambda sim: sim.add_people([[math.nan, 2]]),
    r"\(11, 3\) on floor 'floor-1' is off the floor": lambda sim: sim.add_people([[8, 3], [11, 3]]),
    "inside an obstacle": lambda sim: sim.add_people([[7.5, 1]]),
    "far from the site": lambda sim: sim.add_people([[1e30, 1]]),
    "stands in a wall": lambda sim: sim.add_people([[9, 0.001]]),
    "same spot": lambda sim: sim.add_people([[sim.people.x[3], sim.people.y[3]]]),
    "has no route to where": lambda sim: sim.add_people([[13, 1]], speed=2.5),
    "one for each of the 2": lambda sim: sim.set_speed([1, 2], [1, 1, 1]),
    "from 0.01 to 10 m/s": lambda sim: sim.set_speed([1], -1),
    "model.range of at least": lambda sim: sim.set_speed([1], 10),
    "no person 0": lambda sim: sim.set_speed([0], 1),
    "no person 4294967297": lambda sim: sim.set_speed([2**32 + 1], 1),
    "named twice": lambda sim: sim.send([2, 2], "east"),
    "not a mask": lambda sim: sim.send(sim.people.x > 2, "east"),
    "whole numbers of shape": lambda sim: sim.send([[1.5]], "east"),
    "either": lambda sim: sim.send([1], "east", goal=(1, 1)),
    "the goal .* is off floor": lambda sim: sim.send([1], goal=(11, 1)),
    "person 2 has no route": lambda sim: sim.send([2], goal=(13, 1)),
    "one point": lambda sim: sim.movers["cart"].move([[1, 1], [2, 2]]),
    "'duration'": lambda sim: sim.movers["cart"].move((1, 1), -1),
    "must be a list, which is empty": lambda sim: sim.set_guidance(None),
    "^guidance: ": lambda sim: sim.set_guidance([{"vortx": [1, 1]}]),
    "above 0": lambda sim: sim.exits["east"].cap(0),
    "'max_flow'": lambda sim: sim.exits["east"].cap(math.inf),
    "0.95": lambda sim: sim.set_guidance([{"uniform": [1, 0], "strength": 2}]),
    "cannot be part of a scenario": lambda sim: sim.set_guidance([object()]),
    "negative": lambda sim: sim.step(-(10**30)),
    "whole number": lambda sim: sim.step(1.5),
    "another simulation": lambda sim: sim.restore(throng.Simulation(room()).save()),
    "comes from save": lambda sim: sim.restore(None),
}


@pytest.fixture(scope="module")
def untouched():
    return throng.Simulation(scenario()).run().summary["state_hash"]


@pytest.mark.parametrize("words", MISUSES)
def test_a_wrong_argument_is_refused_and_changes_nothing(untouched, words):
    with throng.Simulation(scenario()) as sim:
        sim.step(5)
        with pytest.raises(throng.ScenarioError, match=words):
            MISUSES[words](sim)
        result = sim.run()
    assert (result.summary["state_hash"], result.changes) == (untouched, [])


def test_someone_who_has_arrived_cannot_be_steered():
    with throng.Simulation(room()) as sim:
        while sim.evacuated == 0:
            sim.step()
        (gone, *_) = set(range(1, 21)) - set(sim.people.id)
        with pytest.raises(throng.ScenarioError, match=f"person {gone} is not inside"):
            sim.set_speed([gone], 1)


def test_a_model_that_needs_room_refuses_an_overlap():
    with throng.Simulation(room(model="implicit")) as sim:
        with pytest.raises(throng.ScenarioError, match="overlaps someone else"):
            sim.add_people([[8, 3], [8.2, 3]])
        sim.add_people([[8, 3], [8.5, 3]])
        assert sim.run().summary["evacuated"] == 22


USES = [
    lambda sim: sim.step(),
    lambda sim: sim.step(5),
    lambda sim: sim.save(),
    lambda sim: sim.exits["east"].shut(),
    lambda sim: sim.add_people([[8, 3]]),
    lambda sim: sim.own_people,
]


def test_a_finished_or_closed_simulation_refuses_every_use():
    sim = throng.Simulation(room())
    state = sim.save()
    sim.run()
    for use in USES:
        with pytest.raises(throng.StateError, match="finished"):
            use(sim)
    sim.close()
    sim.close()
    reads = [lambda sim: sim.people, lambda sim: sim.time, lambda sim: sim.exits["east"].count]
    for use in (*USES, *reads, throng.Simulation.run, lambda sim: sim.restore(state)):
        with pytest.raises(throng.StateError, match="closed"):
            use(sim)


def test_closing_from_another_thread_ends_a_run_with_an_exception():
    sim = throng.Simulation(
        room(), set={"exits.east.shut": [0, 1e6], "time.limit": 1e6, "output.fps": 0}
    )
    threading.Timer(0.05, sim.close).start()
    with pytest.raises(throng.StateError, match="closed"):
        sim.run()


@pytest.mark.parametrize(
    ("change", "settings"), [({"exits": []}, {}), ({}, {"time.stpe": 1}), ({"seed": "x"}, {})]
)
def test_a_bad_scenario_has_the_programs_message(program, change, settings):
    path = program.write(room(**change))
    with pytest.raises(throng.ScenarioError) as caught:
        throng.Simulation(path, set=settings)
    assert f"throng: {caught.value}" == program.run(path, settings=settings).expect(2).message


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"scenario": "missing.yaml"}, "cannot read 'missing.yaml'"),
        ({"scenario": 3}, "a path or a dict"),
        ({"scenario": {}}, "floors"),
        ({"set": ["seed=1"]}, "'set' is a dict"),
        ({"threads": -2}, "'threads' must be"),
        ({"threads": "many"}, "'threads' cannot be 'many'"),
        ({"backend": "gpu"}, "'backend' cannot be 'gpu'"),
        ({"comm": 0}, "mpi4py"),
        ({"output": ""}, "empty"),
        ({"replay": "missing.jsonl"}, "cannot read"),
    ],
)
def test_a_bad_option_is_named(arguments, words):
    with pytest.raises(throng.ScenarioError, match=words):
        throng.Simulation(**{"scenario": room(), **arguments})
