"""Stepping and reading a run from Python gives what the program gives."""

import json
import pickle
import shutil

import numpy as np
import pandas as pd
import pedpy
import pytest
import shapely
from matplotlib.figure import Figure

import throng
from harness import ROOT, room

HALL = ROOT / "examples" / "hall.yaml"
COSTS = {"wall_time", "peak_memory", "threads", "ranks", "balance"}

STEPPED = """
import json, sys
from mpi4py import MPI
import throng

with throng.Simulation(sys.argv[1], set={"seed": 3}, comm=MPI.COMM_WORLD) as sim:
    while sim.time < 30:
        sim.step(7)
        assert len(sim.people) == sim.inside == MPI.COMM_WORLD.allreduce(len(sim.own_people))
    result = sim.run()
assert len(result.people) == result.summary["people"]
if MPI.COMM_WORLD.rank == MPI.COMM_WORLD.size - 1:
    print(json.dumps(result.summary))
"""


def outcome(summary):
    return {key: value for key, value in summary.items() if key not in COSTS}


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_stepped_run_has_the_programs_summary(program, python, ranks):
    stepped = json.loads(python(STEPPED, HALL, ranks=ranks))
    assert stepped["ranks"] == ranks
    assert outcome(stepped) == outcome(program.run(HALL, settings={"seed": 3}).expect(0).summary)


@pytest.mark.parametrize("output", [None, "out"])
def test_its_tables_are_the_programs_files(program, monkeypatch, tmp_path, output):
    expected = program.run(HALL).expect(0).directory
    (tmp_path / "empty").mkdir()
    monkeypatch.chdir(tmp_path / "empty")
    with throng.Simulation(HALL, output=output) as sim:
        while sim.time < 400:  # long after everyone has left
            sim.step(33)
            assert sim.areas["queue"].count <= sim.inside
        result = sim.run()
    assert [path.name for path in (tmp_path / "empty").iterdir()] == [output] * bool(output)
    for table in ("people", "flows", "areas", "inside"):
        pd.testing.assert_frame_equal(
            getattr(result, table), pd.read_csv(expected / f"{table}.csv")
        )
    stored = pedpy.load_trajectory_from_ped_data_archive_hdf5(
        trajectory_file=expected / "trajectory.h5"
    )
    pd.testing.assert_frame_equal(result.trajectory().data, stored.data)
    assert result.cells.equals(throng.Result(expected).cells)
    assert set(result.trajectory("gallery").data["floor"]) == {2}
    assert result.walkable_area("stair").area == 12
    assert result.changes == []


def test_people_are_those_of_the_trajectory_and_stay_as_they_were(program):
    rows = program.run(HALL).trajectory
    with throng.Simulation(HALL) as sim:
        sim.step(200)
        people, area, left = sim.people, sim.areas["queue"].count, sim.exits["west"].count
        assert sim.people is people
        sim.step(50)
    frame = rows[rows["frame"] == 40]
    for column in ("id", "x", "y", "floor"):
        assert np.array_equal(getattr(people, column), frame[column])
    assert area == ((frame["x"] < 2) & (abs(frame["y"] - 10) < 2) & (frame["floor"] == 0)).sum()
    assert 0 < left < 483 - len(people)
    assert np.array(sim.groups)[people.group[-3:]].tolist() == ["stewards"] * 3
    assert people.to_frame().iloc[-1][["speed", "radius", "vx"]].tolist() == pytest.approx(
        [1.2, 0.18, 0]
    )
    with pytest.raises(ValueError, match="read-only"):
        people.x[0] = 1


def test_a_dict_with_shapes_and_arrays_is_the_same_scenario_as_its_text(program, tmp_path):
    (tmp_path / "é 😀.csv").write_text("x,y\n8,1\n8,5\n")
    text = {
        "floors": [{"walkable": {"box": [0, 0, 10, 6]}, "obstacles": [{"box": [4, 2, 5, 3]}]}],
        "exits": [{"line": [[10, 2], [10, 4]]}],
        "waypoints": [{"name": "desk", "point": [7, 1]}],
        "groups": [
            {"positions": [[1, 1], [2, 2.5]], "route": ["desk"]},
            {"positions": [[1, 4], [2, 5]], "speed": 1.25},
            {"positions": "é 😀.csv"},
        ],
    }
    shapes = {
        "floors": [{"walkable": shapely.box(0, 0, 10, 6), "obstacles": [shapely.box(4, 2, 5, 3)]}],
        "exits": [{"line": shapely.LineString([(10, 2, 0), (10, 4, 0)])}],
        "waypoints": [{"name": "desk", "point": shapely.Point(7, 1)}],
        "groups": (
            {"positions": np.array([[1, 1], [2, 2.5]]), "route": ("desk",)},
            {"positions": shapely.MultiPoint([(1, 4), (2, 5)]), "speed": np.float32(1.25)},
            {"positions": tmp_path / "é 😀.csv"},
        ),
    }
    result = throng.Simulation(shapes, set={"time": {"step": 5e-02}}).run()
    expected = program.run(text, settings={"time.step": 0.05}).expect(0)
    assert result.summary["state_hash"] == expected.summary["state_hash"]


def test_names_stay_text_in_tables_and_pictures():
    scenario = room(3, exits=[{"name": "=NA", "line": [[10, 2], [10, 4]]}])
    scenario["floors"][0]["name"], scenario["groups"][0]["name"] = r"$\x{$", "007"
    with throng.Simulation(scenario) as sim:
        assert sim._repr_png_().startswith(b"\x89PNG")
        result = sim.run()
    assert result.people.iloc[0][["group", "exit", "floor"]].tolist() == ["007", "=NA", r"$\x{$"]
    assert result._repr_png_().startswith(b"\x89PNG")


def test_two_simulations_take_turns_without_noticing(program):
    scenarios = room(30), room(25, model="social-force", seed=4)
    sims = [throng.Simulation(scenario) for scenario in scenarios]
    while not all(sim.has_ended for sim in sims):
        for sim in sims:
            sim.step(3)
    for sim, scenario in zip(sims, scenarios, strict=True):
        assert sim.run().summary["state_hash"] == program.run(scenario).summary["state_hash"]


def test_the_time_limit_ends_a_run_and_a_loop():
    with throng.Simulation(room(), set={"time.limit": 2}) as sim:
        sim.step(500)
        assert (sim.time, sim.has_ended) == (2, True)
        with pytest.raises(throng.StateError, match=r"raise time\.limit"):
            sim.step()
        result = sim.run()
        assert sim.run() is result
        assert np.allclose(sim.people.x, result.people["x"], atol=1e-4)


def test_a_trajectory_that_outgrows_its_memory_is_dropped_alone():
    result = throng.Simulation(room(), trajectory_memory=1000).run()
    assert len(result.people) == 20
    with pytest.raises(throng.ScenarioError, match="output directory"):
        result.trajectory()


def test_a_run_that_is_left_can_be_resumed_by_the_program(program, tmp_path):
    with pytest.raises(KeyboardInterrupt), throng.Simulation(HALL, output=tmp_path / "out") as sim:
        sim.step(150)
        raise KeyboardInterrupt
    resumed = program.resume("out").expect(0)
    assert "of the start" not in resumed.stdout
    assert resumed.summary["state_hash"] == program.run(HALL).summary["state_hash"]
    with pytest.raises(throng.StateError, match="ended already"):
        throng.Simulation.resume(tmp_path / "out")


def test_results_in_a_directory_are_replaced_only_by_force(tmp_path):
    first = throng.Simulation(room(), output=tmp_path).run()
    with pytest.raises(throng.ScenarioError, match="holds the results of an earlier run"):
        throng.Simulation(room(5), output=tmp_path)
    assert len(throng.Simulation(room(5), output=tmp_path, force=True).run().people) == 5
    with pytest.raises(throng.StateError, match="no longer holds"):
        first.people  # noqa: B018


def test_a_stored_result_of_format_1_opens(tmp_path):
    result = throng.Result(
        shutil.copytree(ROOT / "tests/e2e/fixtures/result-1-lobby", tmp_path / "old")
    )
    assert (
        len(result.people) == result.summary["people"] == result.trajectory().data["id"].nunique()
    )
    assert result.backlog["entered"].max() > 0
    assert result._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize("in_directory", [False, True])
def test_results_and_people_can_be_pickled(tmp_path, in_directory):
    with throng.Simulation(room(), output=tmp_path / "out" if in_directory else None) as sim:
        people, result = sim.people, sim.run()
    their_people, their_result = pickle.loads(pickle.dumps((people, result)))
    assert len(their_people) == len(people) > 0
    assert their_people.to_frame().equals(people.to_frame())
    assert their_result.people.equals(result.people)
    assert their_result.backlog.empty


def test_a_picture_shows_movers_and_what_is_shut():
    movers = [{"name": "cart", "path": [[0, 8, 1], [9, 8, 5]], "radius": 0.4}]
    with throng.Simulation(room(movers=movers)) as sim:
        sim.exits["east"].hold()
        sim.movers["cart"].move((7, 3))
        sim.step()
        ax = sim.plot(ax=Figure().add_subplot())
    assert [line.get_color() for line in ax.lines] == ["tab:red"]
    assert (*ax.patches[-1].center, ax.patches[-1].radius) == pytest.approx((7, 3, 0.4))
