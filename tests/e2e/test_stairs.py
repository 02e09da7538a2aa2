"""Stairs, ramps, escalators and smoke."""

import numpy as np
import pytest
from shapely import box

from physics import column, simulate
from scenes import each_model_once, line, scene, stacked, written

FLIGHT = {"area": box(4, 0, 12, 2), "bottom": [4, 1, 0], "top": [12, 1, 4]}


def flight(upward, person=None, **keys):
    start, end = (1, 16) if upward else (15, 0)
    walker = {"positions": [[start, 1]], **(person or {"speed": 1.34})}
    return scene(box(0, 0, 16, 2), [line(end, 0, end, 2)], walker, stairs=[{**FLIGHT, **keys}])


def speeds_on_flight(result):
    """Of each person, between x = 6 and 10."""
    rows = result.trajectory[abs(result.trajectory["x"] - 8) < 2]
    paths = [rows[rows["id"] == person] for person in np.unique(rows["id"])]
    return [np.ptp(path["x"]) / np.ptp(path["frame"]) * 10 for path in paths]


@each_model_once
def test_speeds_on_flights(throng, model):
    own = {"speed": 1.2, "stair_up": 0.4, "stair_down": 0.8}
    gentle = {"kind": "ramp", "top": [12, 1, 0.8]}
    cases = [
        (flight(True), 0.61),
        (flight(False), 0.69),
        (flight(True, {"speed": 0.67}), 0.305),
        (flight(True, own), 0.4),
        (flight(False, own), 0.8),
        (flight(True, speed_up=0.5, speed_down=0.9), 0.5),
        (flight(False, speed_up=0.5, speed_down=0.9), 0.9),
        (flight(True, {"speed": 0.61, "stair_up": 0.32}, speed_up=0.305), 0.16),
        (flight(True, {"speed": 0.67}, **gentle, speed_up=1), 0.5),
        (flight(True, **gentle), 1.34 * 0.87),
        (flight(False, **gentle), 1.34 * 0.95),
        (flight(True, kind="escalator", speed_up=0.65), 0.65),
        (flight(False, {"speed": 0.5}, kind="escalator", speed_down=0.65), 0.65),
    ]
    settings = {"personal_space.variety": 0}
    result = simulate(throng, written(stacked(case for case, _ in cases)), model, settings=settings)
    assert speeds_on_flight(result) == pytest.approx([speed for _, speed in cases], rel=0.03)


def test_heights_run_on_from_floor_to_floor(throng):
    """Two flights and a landing, on one floor between two others."""
    scenario = {
        "floors": [
            {"name": "upper", "elevation": 13, "walkable": box(-4, 0, 0, 3.2)},
            {
                "name": "well",
                "elevation": 11.5,
                "walkable": box(0, 0, 4.5, 3.2) - box(0, 1.5, 3, 1.7),
            },
            {"name": "lower", "elevation": 10, "walkable": box(-4, 0, 0, 3.2)},
        ],
        "links": [
            {"between": ["upper", "well"], "line": line(0, 0, 0, 1.5)},
            {"between": ["well", "lower"], "line": line(0, 1.7, 0, 3.2)},
        ],
        "stairs": [
            {
                "floor": "well",
                "area": box(0, 0, 3, 1.5),
                "top": [0, 0.75, 13],
                "bottom": [3, 0.75, 11.5],
            },
            {
                "floor": "well",
                "area": box(0, 1.7, 3, 3.2),
                "top": [3, 2.45, 11.5],
                "bottom": [0, 2.45, 10],
            },
        ],
        "exits": [{"floor": "lower", "line": line(-4, 1, -4, 2)}],
        "groups": [{"floor": "upper", "area": box(-4, 0, -1, 3), "count": 15}],
    }
    rows = simulate(throng, written(scenario)).trajectory
    side = np.where(rows["y"] < 1.6, 1, -1)
    expected = np.choose(rows["floor"], [13, 11.5 + side * np.maximum(3 - rows["x"], 0) / 2, 10])
    np.testing.assert_allclose(rows["z"], expected, atol=1e-4)

    scenario["stairs"][0].update(top=[3, 0.75, 13], bottom=[0, 0.75, 11.5])
    assert "swap the places" in throng.check(written(scenario)).expect(2).message


@pytest.mark.parametrize("routing", ["shortest", "congestion"])
@pytest.mark.parametrize("angle", [0, 33])
def test_nobody_walks_against_an_escalator(throng, routing, angle):
    """The way round is four times as long. Those who go with it take it, or avoid its queue."""
    floor = box(0, 0, 14, 14) - box(4, 1, 10, 12)
    ends = written([line(4, 0.5, 10, 0.5)], angle)[0]
    belt = {"kind": "escalator", "area": box(4, 0, 10, 1), "speed_up": 0.75}
    scenario = scene(
        floor,
        [line(14, 0, 14, 2), line(0, 0, 0, 2)],
        {"area": box(0, 0, 3, 4), "count": 15, "exits": ["exit-1"]},
        {"area": box(11, 0, 14, 4), "count": 15, "exits": ["exit-2"]},
        stairs=[{**belt, "bottom": [*ends[0], 0], "top": [*ends[1], 3]}],
        measure={"lines": [{"line": line(7, 0, 7, 1)}]},
        routing=routing,
    )
    counts = simulate(throng, written(scenario, angle)).summary["lines"]["line-1"]
    assert counts["backward"] == 0
    # The last of 15 would wait longer than the 9 s that the way round adds.
    assert counts["forward"] == 15 if routing == "shortest" else 8 <= counts["forward"] <= 15


@each_model_once
def test_smoke_slows_people_from_its_time(throng, model):
    def corridor(*clouds):
        smoke = [{"area": box(0, 0, 30, 2), **cloud} for cloud in clouds]
        return scene(
            box(0, 0, 30, 2),
            [line(30, 0, 30, 2)],
            {"positions": [[1, 1]], "speed": 1.25},
            smoke=smoke,
        )

    corridors = [
        corridor({"extinction": 5, "begin": 10}, {"extinction": 1, "begin": 10}),
        corridor({"extinction": [[10, 0], [11, 50]]}),
        corridor({"extinction": [[0, 5], [10, 5], [10, 0]]}),
    ]
    settings = {"personal_space.variety": 0}
    rows = simulate(
        throng, written(stacked(corridors)), model, limit=20, status=3, settings=settings
    ).trajectory
    x = rows["x"].reshape(-1, 3)
    dimmed = 1.25 * (1 - 0.057 * 5 / 0.706)
    assert (x[90] - x[50]) / 4 == pytest.approx([1.25, 1.25, dimmed], rel=0.02)
    assert (x[190] - x[150]) / 4 == pytest.approx([dimmed, 0.125, 1.25], rel=0.02)


def test_an_escalator_keeps_a_crowd_at_its_speed(throng):
    floor = box(-5, -2, 4, 4) | box(4, 0.5, 12, 1.5) | box(12, -2, 16, 4)
    belt = {**FLIGHT, "kind": "escalator", "speed_up": 0.5}
    scenario = scene(
        floor, [line(16, -2, 16, 4)], {"area": box(-5, -2, 3, 4), "count": 60}, stairs=[belt]
    )
    result = simulate(throng, written(scenario))
    assert speeds_on_flight(result) == pytest.approx([0.5] * 60, rel=0.05)
    assert 45 < 60 * 59 / np.ptp(column(result, "exit_time")) < 110
