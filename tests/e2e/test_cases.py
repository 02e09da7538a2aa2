"""Faults that users of other simulators have met. Refusals are in test_scenario_input.py."""

import numpy as np
import pytest
import shapely
from shapely import box

from harness import only
from physics import column, path_of, points_of, simulate
from scenes import every_model, line, scene, slow, spots, stacked, with_goals, written

# Solves go to the minimum, and nothing is drawn by id.
REPEATABLE = {"power_law": {"iterations": 300, "tolerance": 1e-6}, "personal_space.variety": 0}


def assert_unaffected(model, points, alone):
    """One solve for everyone shares its step lengths, so it agrees only as far as it converges."""
    np.testing.assert_allclose(points, alone, rtol=0, atol=1e-3 * (model["name"] == "implicit"))


@every_model
def test_nobody_is_pushed_through_a_thin_wall(throng, model):
    floor = box(0, 0, 12, 8) - (box(8, 0, 8.05, 8) - box(7, 3.6, 9, 4.4))
    crowd = {"area": box(0, 0, 8, 8), "count": 150, "speed": 3}
    simulate(throng, written(scene(floor, [line(12, 0, 12, 8)], crowd)), model, limit=400)


@every_model
@pytest.mark.parametrize("step", [0.01, 0.1, 0.5])
def test_nobody_vanishes_in_counterflow(throng, model, step):
    scenario = scene(
        box(0, 0, 10, 2),
        [line(10, 0, 10, 2), line(0, 0, 0, 2)],
        {"area": box(0.2, 0, 4.8, 2), "count": 20, "exits": ["exit-1"]},
        {"area": box(5.2, 0, 9.8, 2), "count": 20, "exits": ["exit-2"]},
    )
    simulate(throng, written(scenario), model, step=step)


@every_model
@pytest.mark.parametrize("way", ["goals", "exits"])
def test_symmetric_stand_off_ends(throng, model, way):
    if way == "goals":
        groups = [with_goals(throng, [(1, 2), (9, 2)], [(9, 2), (1, 2)])]
    else:
        groups = [
            {"positions": [[1, 2]], "exits": ["exit-1"]},
            {"positions": [[9, 2]], "exits": ["exit-2"]},
        ]
    groups = [{**group, "speed": 1.34} for group in groups]
    scenario = scene(box(0, 0, 10, 4), [line(10, 0, 10, 4), line(0, 0, 0, 4)], *groups)
    simulate(throng, written(scenario), model, limit=12)


@every_model
def test_nobody_sticks_on_a_pillar(throng, model):
    pillars = [shapely.Point(6, 3).buffer(1, sides) for sides in (1, 2, 16)] + [box(5, 2, 7, 4)]
    walker = {"positions": [[1, 3]], "speed": 1.34}
    rooms = [scene(box(0, 0, 12, 6) - pillar, [line(12, 0, 12, 6)], walker) for pillar in pillars]
    simulate(throng, written(stacked(rooms)), model, limit=15)


@every_model
@pytest.mark.parametrize("beyond", [0, slow(3)], ids=["exit", "inner door"])
def test_nobody_freezes_at_a_narrow_door(throng, model, beyond):
    """Draws go by id, so twenty rooms in one run are twenty seeds."""
    floor, door = box(0, 0, 6, 6), line(6, 2.7, 6, 3.3)
    if beyond:
        floor = floor | box(6, 2.7, 6.2, 3.3) | box(6.2, 0, 6 + beyond, 6)
        door = line(6 + beyond, 0, 6 + beyond, 6)
    room = scene(floor, [door], {"area": box(0, 0, 6, 6), "count": 30})
    simulate(throng, written(stacked([room] * 20)), model)


@every_model
def test_nobody_is_felt_through_a_wall(throng, model):
    scenario = scene(
        box(0, 0, 20, 0.8) | box(0, 0.85, 20, 1.65),
        [line(20, 0, 20, 0.8), line(0, 0.85, 0, 1.65)],
        measure={"areas": [{"area": box(0, 0, 20, 0.8)}]},
    )
    east = {"positions": [[1, 0.6]], "speed": 1.3, "exits": ["exit-1"]}
    west = {"positions": [[19, 1.05]], "speed": 1.3, "exits": ["exit-2"]}
    both, east_alone, west_alone = (
        simulate(throng, written({**scenario, "groups": groups}), model, settings=REPEATABLE)
        for groups in ([east, west], [east], [west])
    )
    assert_unaffected(model, path_of(both, 1), path_of(east_alone, 1))
    assert_unaffected(model, path_of(both, 2), path_of(west_alone, 1))
    assert {row["count"] for row in west_alone.areas} == {"0"}
    assert {row["count"] for row in both.areas} == {"0", "1"}


@every_model
def test_outer_half_of_a_bend_is_used(throng, model):
    floor = box(0, 0, 24, 4) | box(20, 0, 24, 20)
    scenario = scene(floor, [line(20, 20, 24, 20)], {"area": box(0, 0, 18, 4), "count": 200})
    rows = simulate(throng, written(scenario), model).trajectory
    round_the_corner = rows[rows["y"] > 4]
    _, first = np.unique(round_the_corner["id"], return_index=True)
    assert np.mean(round_the_corner["x"][first] > 22) >= 0.1


@every_model
def test_slit_is_no_route(throng, model):
    def room(slit):
        wall = box(6, 0, 6.1, 12) - box(5, 2, 7, 2 + slit) - box(5, 10, 7, 11)
        crowd = {"area": box(1, 0, 5.5, 4), "count": 20}
        return scene(box(0, 0, 10, 12) - wall, [line(10, 1, 10, 3)], crowd)

    rows = simulate(throng, written(stacked([room(0.01), room(0.25)])), model).trajectory
    assert len(set(rows["id"][(abs(rows["x"] - 6) < 0.5) & (rows["y"] > 10)])) == 40


@every_model
def test_another_storey_changes_nothing(throng, model):
    hall, door = box(0, 0, 10, 10), line(10, 4, 10, 6)
    crowd = {"area": box(1, 1, 4, 9), "count": 15}
    below = scene(hall, [door], crowd)
    above = scene(hall - box(5, 0, 5.2, 8), [door], crowd)
    # The queue at the door would blow up the last digits in which two solves differ.
    until = {"limit": 3, "status": 3} if model["name"] == "implicit" else {}
    alone, both = (
        simulate(throng, written(stacked(floors)), model, settings=REPEATABLE, **until).trajectory
        for floors in ([below], [below, above])
    )
    points = points_of(both[both["floor"] == 0])
    if model["name"] == "continuum":  # The storeys share one potential, solved to a tolerance.
        np.testing.assert_allclose(points, points_of(alone), rtol=0, atol=1e-3)
    else:
        assert_unaffected(model, points, points_of(alone))


def test_landing_on_a_line_is_one_crossing(throng):
    """Strides of 1/8 m are exact in floats."""
    walker = {**with_goals(throng, [(1, 1)], [(9, 1)]), "speed": 1}
    lines = [{"line": line(5, 0, 5, 2)}, {"line": line(5, 2, 5, 0)}]
    scenario = scene(box(0, 0, 10, 2), [], walker, measure={"lines": lines})
    result = simulate(throng, written(scenario), "none", step=0.125)
    assert 5 in result.trajectory["x"]
    assert only(result.summary["lines"], "count", "forward", "backward") == {
        "line-1": {"count": 1, "forward": 1, "backward": 0},
        "line-2": {"count": 1, "forward": 0, "backward": 1},
    }


@every_model
def test_queue_on_a_line_is_counted_once_each(throng, model):
    crowd = {"area": box(0, 0, 4.5, 6), "count": 60}
    lines = [{"line": line(x, 0, x, 6)} for x in (5, 5.7, 6)]
    scenario = scene(box(0, 0, 6, 6), [line(6, 2.6, 6, 3.4)], crowd, measure={"lines": lines})
    counts = simulate(throng, written(scenario), model).summary["lines"]
    assert [c["forward"] - c["backward"] for c in counts.values()] == [60, 60, 60], counts


@every_model
def test_u_turn_behind_a_line_is_one_crossing(throng, model):
    floor = box(0, 0, 6, 2.5) - box(0, 1.2, 4, 1.3)
    lines = [{"line": line(3.9, 0, 3.9, 1.2)}]
    crowd = {"area": box(0, 0, 3.5, 1.2), "count": 10}
    scenario = scene(floor, [line(0, 1.3, 0, 2.5)], crowd, measure={"lines": lines})
    counts = simulate(throng, written(scenario), model).summary["lines"]["line-1"]
    assert counts["forward"] - counts["backward"] == 10, counts


@every_model
def test_run_waits_for_late_starters(throng, model):
    late = {"positions": spots((1, 1)), "speed": 1, "delay": 5}
    scenario = scene(box(0, 0, 4, 2), [line(4, 0, 4, 2)], late)
    result = simulate(throng, written(scenario), model)
    assert 8 - 1e-3 <= column(result, "exit_time")[0] < 9.5
