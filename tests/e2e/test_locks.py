"""Crowds that could stand for good, and must not. The scenarios are in the folder `locks`."""

from pathlib import Path

import numpy as np
import pytest
import yaml
from shapely import Point, box

from physics import column, path_of, simulate
from scenes import MODELS, RADIUS, anyhow, line, long, passage, scene, slow, spots, stacked, written

CASES = Path(__file__).parent / "locks"
each_model = pytest.mark.parametrize("model", [m if m == "orca" else slow(m) for m in MODELS])
# For what all models share, and is costly to run.
some_models = pytest.mark.parametrize(
    "model", [m if m == "orca" else slow(m) if m == "implicit" else long(m) for m in MODELS]
)


def case(name):
    return yaml.safe_load((CASES / f"{name}.yaml").read_text(encoding="utf-8"))


def emptied(throng, scenario, model, limit, **more):
    """A run without a trajectory, in which everyone must have left by the limit."""
    keys = {"model": model, "time": {"limit": limit}, "output": {"fps": 0, "map_cell": 0}}
    return throng.run({**scenario, **keys, **more}).expect(0)


def corridor(width, *groups, **more):
    return scene(box(0, 0, 25, width), [line(25, 0, 25, width)], *groups, **more)


@each_model
def test_crowds_at_an_up_and_a_down_escalator(throng, model):
    emptied(throng, case("escalator-pair"), model, limit=300)


@each_model
def test_a_way_in_beside_a_way_out_costs_little_time(throng, model):
    """The ratio differs by 0.03 from seed to seed, so it is that of three runs together."""
    both = case("in-and-out-doors")
    alone, together = (
        sum(
            emptied(throng, scenario, model, 200, seed=seed).summary["evacuation_time"]
            for seed in (1, 2, 3)
        )
        for scenario in ({**both, "groups": both["groups"][:1]}, both)
    )
    assert together < 1.3 * alone


@pytest.mark.parametrize("calibration", ["design", "laboratory"])
def test_opposing_queues_keep_the_physics(throng, calibration):
    simulate(throng, case("in-and-out-doors"), calibration)


@pytest.mark.parametrize("seed", [15, slow(141)])
def test_those_pushed_into_the_wrong_one_way_corridor_get_out_again(throng, seed):
    """A queue that presses stands across the end of the corridor through which the others come."""
    emptied(throng, case("one-way-corridors"), "orca", limit=300, seed=seed)


@pytest.mark.parametrize(("width", "each_way"), [(0.7, 80), slow(2, 200), long(3, 500)])
def test_opposing_queues_at_doors_of_other_widths(throng, width, each_way):
    depth = 8 + 2 * width
    ways = [box(0, y, 0.2, y + width) for y in (4, 4.3 + width)]
    rooms = [box(-depth, 0, 0, depth), box(0.2, 0, depth, depth)]
    scenario = scene(
        rooms[0] | ways[0] | ways[1] | rooms[1],
        [line(depth, 0, depth, depth), line(-depth, 0, -depth, depth)],
        {"area": rooms[0], "count": each_way, "exits": ["exit-1"]},
        {"area": rooms[1], "count": each_way, "exits": ["exit-2"]},
        doors=[
            {"line": line(0.1, 4, 0.1, 4 + width), "one_way": True},
            {"line": line(0.1, 4.3 + 2 * width, 0.1, 4.3 + width), "one_way": True},
        ],
    )
    emptied(throng, anyhow(scenario, np.random.default_rng(1)), "orca", 2 * each_way / width)


def test_crowds_on_a_stair_that_is_used_both_ways(throng):
    stair = {"area": box(0, -0.6, 5, 0.6), "bottom": [0, 0, 0], "top": [5, 0, 3]}
    emptied(throng, written(stacked([passage(1.2, 5, 45, stairs=[stair])])), "orca", limit=250)


@each_model
def test_a_late_starter_lets_others_pass(throng, model):
    result = emptied(throng, case("late-starter"), model, limit=220)
    assert column(result, "exit_time", "others").max() < 60
    assert column(result, "exit_time", "late")[0] > 200


@some_models
@pytest.mark.parametrize("width", [0.5, 0.8])
def test_those_who_stand_step_aside_and_then_stay(throng, model, width):
    """One of them stands just inside the exit, and must not be shoved through it."""
    late = {"positions": spots((15, width / 2), (24.85, width / 2)), "delay": 200}
    others = {"name": "others", "area": box(0, 0, 12, width), "count": 10}
    scenario = written(corridor(width, late, others))
    result = simulate(throng, scenario, {"name": model}, limit=160, status=3)
    assert result.summary["inside"] == 2
    assert column(result, "exit_time", "others").max() < 120
    for person in 1, 2:
        path = path_of(result, person)
        assert np.abs(path - path[0]).max() < 1
        assert np.all(path[1500:] == path[-1])
    assert not column(result, "distance")[:2].any()


def test_nobody_moves_aside_where_there_is_room_to_pass(throng):
    late = {"positions": spots((15, 1.5)), "delay": 100}
    scenario = written(corridor(3, late, {"area": box(0, 0, 12, 3), "count": 30}))
    path = path_of(simulate(throng, scenario, limit=50, status=3), 1)
    assert np.all(path == path[0])


@some_models
def test_those_who_wait_at_a_waypoint_in_a_corridor_let_others_pass(throng, model):
    scenario = corridor(
        0.9,
        {"area": box(10, 0, 14, 0.9), "count": 4, "route": ["stop"]},
        {"name": "others", "area": box(0, 0, 8, 0.9), "count": 12},
        waypoints=[{"name": "stop", "point": [17, 0.45], "until": 100}],
    )
    result = emptied(throng, written(scenario), model, limit=130)
    assert column(result, "exit_time", "others").max() < (95 if model == "implicit" else 70)


def peak_density(result):
    return max(float(row["density"]) for row in result.areas)


@each_model
def test_the_rest_wait_around_a_full_waypoint(throng, model):
    result = emptied(throng, case("full-waypoint"), model, limit=200, output={"fps": 0.1})
    assert peak_density(result) <= 5
    assert column(result, "exit_time").min() > 120
    early, late = (result.trajectory[result.trajectory["frame"] == frame] for frame in (6, 11))
    assert np.hypot(late["x"] - 15, late["y"] - 10).max() < 8
    assert np.hypot(late["x"] - early["x"], late["y"] - early["y"]).max() < 0.2


def test_people_take_turns_at_a_full_waypoint_with_a_wait(throng):
    scenario = case("full-waypoint")
    scenario["waypoints"] = [{"name": "muster", "point": [15, 10], "radius": 1.5, "wait": 10}]
    result = emptied(throng, scenario, "orca", limit=300, output={"fps": 5})
    assert peak_density(result) <= 5
    rows = result.trajectory
    assert len(set(rows["id"][np.hypot(rows["x"] - 15, rows["y"] - 10) < 1.6])) == 200


@each_model
def test_nobody_freezes_in_a_corner(throng, model):
    emptied(throng, case("corner-freeze"), model, limit=400)


@pytest.mark.parametrize("seeds", [slow(range(3, 7)), long(range(7, 100))], ids=["few", "many"])
def test_nobody_freezes_in_a_corner_with_other_seeds(throng, seeds):
    for seed in seeds:
        emptied(throng, case("corner-freeze"), "power-law", limit=400, seed=seed)


@each_model
@pytest.mark.parametrize("calibration", ["design", "none"])
def test_someone_on_the_line_of_a_shut_door_takes_the_other_way(throng, model, calibration):
    emptied(throng, case("on-the-door-line"), {"name": model, "calibration": calibration}, limit=40)


def test_someone_whom_a_door_shuts_on_steps_back_and_waits(throng):
    door = {"line": line(10, 0, 10, 1), "shut": [[0, 10]]}
    scenario = written(corridor(1, {"positions": spots((9.99, 0.5))}, doors=[door]))
    waiting = path_of(simulate(throng, scenario), 1)[20:100]
    assert np.all(np.abs(waiting[:, 0] - (10 - RADIUS)) < 0.02)


@each_model
def test_nobody_wedges_between_two_pillars(throng, model):
    """The gap is 3 cm wider than a body, and the route leads through it."""
    pillars = [Point(5.125, 3 + side * (0.175 + 0.3)).buffer(0.3, 4) for side in (-1, 1)]
    floor = box(0, 0, 8, 6) - pillars[0] - pillars[1]
    scenario = scene(floor, [line(8, 2.5, 8, 3.5)], {"area": box(0, 0, 4, 6), "count": 30})
    emptied(throng, written(scenario), model, limit=60)


@pytest.mark.parametrize("model", ["orca", slow("implicit")])
@pytest.mark.parametrize("name", ["in-and-out-doors", "full-waypoint"])
def test_making_way_gives_the_same_bits_anywhere(throng, name, model):
    scenario = {**case(name), "model": model, "time": {"limit": 15}, "grid": {"tile": 4}}
    scenario["groups"][0]["delay"] = {"uniform": [0, 8]}
    one = throng.run(scenario).expect(3)
    other = throng.run(scenario, ranks=3, simd="vec4").expect(3)
    assert one.summary["state_hash"] == other.summary["state_hash"]


def test_someone_at_the_end_of_the_wrong_escalator_steps_off_its_line(throng):
    """The way to the right one runs along that line."""
    scenario = case("escalator-pair")
    scenario["groups"] = [{"floor": "low", "positions": [[9.999, 6.1]], "exits": ["platform"]}]
    path = path_of(simulate(throng, scenario, limit=40), 1)
    assert path[2, 0] < 9.95


def test_those_who_go_on_from_one_waypoint_do_not_seem_to_wait_at_the_next(throng):
    scenario = case("full-waypoint")
    scenario["waypoints"].insert(0, {"name": "first", "point": [5, 10], "radius": 3, "until": 20})
    scenario["groups"][0].update(count=60, route=["first", "muster"])
    rows = emptied(throng, scenario, "orca", limit=200, output={"fps": 0.1}).trajectory
    waiting = rows[rows["frame"] == 11]
    assert np.hypot(waiting["x"] - 15, waiting["y"] - 10).max() < 5
