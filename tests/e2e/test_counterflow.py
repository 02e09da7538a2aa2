"""Streams that meet must not lock up, however narrow the place."""

import numpy as np
import pytest
from shapely import box

from physics import Record, simulate
from scenes import RADIUS, anyhow, line, over_models, passage, scene, slow, stacked, written

calibrated = over_models(
    lambda name: ["design", "laboratory"] if name in ("orca", "hybrid", "implicit") else ["design"]
)


def crossroads(each_way):
    """Four streams, in passages of 1.2 m."""
    ends = [
        line(8, -0.6, 8, 0.6),
        line(-8, -0.6, -8, 0.6),
        line(-0.6, 8, 0.6, 8),
        line(-0.6, -8, 0.6, -8),
    ]
    arms = [
        box(-8, -0.6, -2, 0.6),
        box(2, -0.6, 8, 0.6),
        box(-0.6, -8, 0.6, -2),
        box(-0.6, 2, 0.6, 8),
    ]
    groups = [
        {"area": arm, "count": each_way, "exits": [f"exit{n}"]} for n, arm in enumerate(arms, 1)
    ]
    return scene(box(-8, -0.6, 8, 0.6) | box(-0.6, -8, 0.6, 8), ends, *groups)


@calibrated
def test_streams_get_past_each_other(throng, model):
    random = np.random.default_rng(1)
    stair = {"area": box(0, -0.5, 4, 0.5), "bottom": [0, 0, 0], "top": [4, 0, 2.4]}
    places = [
        anyhow(place, random)
        for place in (passage(0.5, 6, 1), passage(0.5, 6, 6), passage(0.8, 0.2, 15), crossroads(10))
    ]
    scenario = stacked([*places, written(passage(1, 4, 15, stairs=[stair]))])
    simulate(throng, scenario, model, limit=300)


@pytest.mark.parametrize("model", ["orca", slow("implicit")])
def test_two_pass_in_a_seat_row_by_turning_and_turn_back(throng, model):
    """Afterwards each has to keep their full radius from the wall of a bend."""
    floor = box(0, 0, 20, 0.5) | box(19.5, 0, 20, 6)
    walkers = [
        {"positions": [[1, 0.25]], "exits": ["exit-1"]},
        {"positions": [[7, 0.25]], "exits": ["exit-2"]},
    ]
    scenario = scene(floor, [line(19.5, 6, 20, 6), line(0, 0, 0, 0.5)], *walkers)
    result = simulate(throng, written(scenario), {"name": model})
    assert (4 * RADIUS - 0.5) / 4 - 0.02 < result.summary["max_slimming"] <= 0.5 * RADIUS
    rows = Record(result).rows
    later = rows[(rows["x"] > 15) & (rows["y"] < 5)]
    assert np.hypot(later["x"] - 19.5, later["y"] - 0.5).min() > RADIUS - 0.011


def test_bodies_can_be_kept_rigid(throng):
    scenario = written(stacked([passage(0.5, 6, 6)]))
    soft, rigid = (
        simulate(throng, scenario, keys, limit=20, status=3).summary
        for keys in ({}, {"min_girth": 1})
    )
    assert soft["max_slimming"] > rigid["max_slimming"] == 0


def test_a_queue_makes_nobody_turn_and_waiting_is_no_stall(throng):
    crowd = {"area": box(0, 0, 5, 5), "count": 30, "delay": 70}
    summary = simulate(
        throng, written(scene(box(0, 0, 6, 6), [line(6, 2.7, 6, 3.3)], crowd))
    ).summary
    assert summary["max_slimming"] == 0
    assert all(stall["from"] >= 70 for stall in summary["stalls"])
