"""People with goals of their own, among obstacles."""

import numpy as np
import pytest
import shapely
from scipy.sparse.csgraph import dijkstra
from shapely import affinity, box

from physics import column, segments, simulate
from scenes import MODELS, scene, slow, with_goals, written
from test_same_bits import assert_same

CUP = box(4, 2, 6, 8) - box(3, 3, 5.5, 7)


def shortest_way(floor, start, goal):
    """For a point, by Dijkstra's method over every corner."""
    points = np.vstack([start, goal, shapely.get_coordinates(floor)])
    one, other = np.indices((len(points),) * 2).reshape(2, -1)
    ways = segments(points[one], points[other])
    lengths = shapely.length(ways) * shapely.covers(floor.buffer(1e-6), ways)
    return dijkstra(lengths.reshape(len(points), -1), indices=0)[1]


def walkers(throng, floor, starts, goals, **more):
    group = {**with_goals(throng, starts, goals, **more), "roadmap": True, "speed": 1.3}
    return written(scene(floor, [], group))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_the_way_is_nearly_the_shortest(throng, seed):
    random = np.random.default_rng(seed)
    bars = [
        affinity.rotate(box(x - 2.4, y - 0.2, x + 2.4, y + 0.2), random.uniform(0, 180))
        for x in (6, 12, 18)
        for y in (4, 10, 16)
    ]
    floor = box(0, 0, 24, 20) - shapely.union_all(bars)
    starts = np.column_stack([np.ones(6), np.linspace(2, 18, 6)])
    goals = np.column_stack([np.full(6, 23), random.uniform(1, 19, 6)])
    scenario = walkers(throng, floor, starts, goals, delay=10 * np.arange(6))
    walked = column(simulate(throng, scenario, "none"), "distance") + 0.5
    least = np.array([shortest_way(floor, *ends) for ends in zip(starts, goals, strict=True)])
    assert np.all((walked > least - 0.05) & (walked < 1.04 * least)), walked / least


@pytest.mark.parametrize("model", [name if name == "orca" else slow(name) for name in MODELS])
def test_every_model_gets_out_of_a_cup(throng, model):
    starts = [(x, y) for x in (3, 3.6, 4.2, 4.8) for y in (4, 4.6, 5.2, 5.8)]
    scenario = walkers(throng, box(0, 0, 12, 10) - CUP, starts, np.add(starts, (6, 0)))
    assert simulate(throng, scenario, {"name": model}).summary["evacuation_time"] < 25


def test_ranks_and_widths_agree(throng):
    starts = [(x, y) for x in np.arange(0.5, 3.6, 0.5) for y in np.arange(1, 9.1, 0.5)]
    scenario = walkers(throng, box(0, 0, 40, 40) - CUP, starts, np.add(starts, (20, 0)))
    scenario["grid"] = {"tile": 2}
    assert_same(throng.run(scenario, ranks=3, simd="scalar"), throng.run(scenario).expect(0))


def test_a_goal_behind_too_narrow_a_gap_is_refused(throng):
    floor = box(0, 0, 12, 10) - box(5, 0.2, 6, 10)
    message = throng.run(walkers(throng, floor, [(2, 5)], [(9, 5)])).expect(2).message
    assert "goals.csv:2" in message
    assert "no route to their goal" in message
