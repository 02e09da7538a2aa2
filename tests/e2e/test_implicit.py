"""The implicit model: its minimum, its guarantee, its authors' scenes and what it refuses."""

import numpy as np
import pytest
from scipy.optimize import minimize
from shapely import Point, box, union_all

from harness import room
from paper_energy import Problem
from physics import column, points_of, simulate
from scenes import anyhow, line, long, scene, slow, spots, with_goals, written
from throng_tools.papers.contact import narrowest_gaps

PUBLISHED = {"name": "implicit", "calibration": "none"}
SPEED = 1.3


def wishes(positions, velocities, goals):
    """One who is held up leans to the right."""
    ways = goals - positions
    ways /= np.linalg.norm(ways, axis=1, keepdims=True)
    held_up = np.clip(1 - 2 * (velocities * ways).sum(1) / SPEED, 0, 1) * velocities.any(axis=1)
    return SPEED * (ways + 0.3 * held_up[:, None] * ways @ [[0, -1], [1, 0]])


@pytest.mark.parametrize(("seed", "step"), [slow(1, 0.25), long(2, 0.1), slow(3, 0.5)])
def test_each_step_is_the_minimum_that_scipy_finds(throng, seed, step):
    """Five people pass each other in a corridor 2 m wide."""
    random = np.random.default_rng(seed)
    starts = np.array([(-2.2, 0.5), (-1.5, 1.4), (-3, 1.1), (1.5, 0.7), (2.1, 1.5)])
    starts = (starts + random.uniform(-0.1, 0.1, starts.shape)).round(3)
    goals = np.column_stack([-12 * np.sign(starts[:, 0]), 2 - starts[:, 1]])
    group = {**with_goals(throng, starts, goals), "speed": SPEED, "radius": 0.2}
    scenario = written(scene(box(-15, 0, 15, 2), [], group))
    result = simulate(throng, scenario, {**PUBLISHED, "max_speed": 2}, step=step, limit=3, status=3)
    assert result.summary["solver"]["unconverged_steps"] == 0
    places = points_of(result.trajectory).reshape(-1, len(starts), 2)
    velocities = np.diff(places, axis=0, prepend=places[:1]) / step
    from_rest, deflection = [], 0
    for here, before, ours in zip(places, velocities, velocities[1:], strict=False):
        problem = Problem(here, before, wishes(here, before, goals), 0.2, step, (0, 2), 1.3)
        near, far = (
            np.abs(minimize(problem.energy, start, tol=1e-7).x - ours.ravel()).max()
            for start in (ours.ravel(), np.zeros(ours.size))
        )
        assert near < 3e-4
        from_rest.append(far < 3e-4)
        unhindered = (before + 2 * step * problem.wishes) / (1 + 2 * step)
        deflection = max(deflection, np.abs(ours - unhindered).max())
    # The energy is not convex: from rest, SciPy may let two pass on their other sides.
    assert np.mean(from_rest) >= 0.8
    assert deflection > 0.05


@pytest.mark.parametrize("iterations", [1, 30])
@pytest.mark.parametrize("step", [slow(0.01), 0.1, 0.4, 1])
def test_nobody_touches_whatever_the_step_and_the_convergence(throng, step, iterations):
    """Two fast, dense streams meet among pillars and thin walls."""
    random = np.random.default_rng([iterations, round(100 * step)])
    pillars = [Point(spot).buffer(0.3, 1) for spot in random.uniform((-1.5, 0), (1.5, 6), (3, 2))]
    floor = box(-20, 0, 20, 6) - union_all([*pillars, box(2, 0, 2.05, 2), box(-2, 4, -1.95, 6)])
    streams = [
        {"area": box(3 * s, 0, 7 * s, 6), "count": 60, "exits": [name], "speed": 2.5, "radius": 0.2}
        for s, name in ((-1, "exit-2"), (1, "exit-1"))
    ]
    scenario = anyhow(scene(floor, [line(-19, 0, -19, 6), line(19, 0, 19, 6)], *streams), random)
    settings = {"model": PUBLISHED, "power_law.iterations": iterations, "output.fps": 1 / step}
    result = throng.run(scenario, settings={**settings, "time": {"step": step, "limit": 5}})
    assert result.expect(3).summary["solver"]["iterations"]["max"] == iterations
    assert result.summary["solver"]["unconverged_steps"] > 0
    assert column(result, "distance").mean() > 0.1
    gaps = narrowest_gaps(result.directory, 0.2)
    assert 0 < gaps.people < 0.05
    assert gaps.walls > 0


@pytest.mark.parametrize(("name", "seconds"), [("3", 13.8), ("8", 15.2), slow("crossing", 35.8)])
def test_authors_scenes_take_as_long_as_in_their_program(throng, shared_data, name, seconds):
    table = np.loadtxt(shared_data / "implicit" / f"{name}_agents.csv", skiprows=3)
    group = with_goals(throng, table[:, 1:3], table[:, 3:5], speed=table[:, 5], radius=table[:, 6])
    scenario = written(scene(box(-50, -50, 50, 50), [], {**group, "goal_radius": 1}))
    result = simulate(throng, scenario, PUBLISHED, step=0.25)
    assert result.summary["evacuation_time"] == pytest.approx(seconds, rel=0.2)


def test_a_queue_stops_at_a_shut_gate_without_touching(throng):
    gate = {"area": {"box": [7, 0, 8, 6]}, "period": 30, "open": [10, 30]}
    result = simulate(throng, room(60, gates=[gate]), PUBLISHED, step=0.5)
    rows = result.trajectory
    assert 6.5 < rows["x"][rows["frame"] <= 20].max() <= 7


@pytest.mark.parametrize(
    ("places", "cause"), [([(1, 1), (1.3, 1)], "person 2 by 0.02"), ([(1, 0.1)], "a wall by 0.06")]
)
def test_a_start_with_an_overlap_is_refused(throng, places, cause):
    scenario = written(room(groups=[{"positions": spots(*places)}], model="implicit"))
    assert f"overlaps {cause}" in throng.run(scenario).expect(2).message


def test_the_power_law_lets_two_pass_at_a_short_step(throng):
    group = {**with_goals(throng, [(-4, 0), (4, 0.05)], [(4, 0), (-4, 0)]), "radius": 0.25}
    scenario = written(scene(box(-9, -9, 9, 9), [], {**group, "speed": SPEED}))
    result = simulate(throng, scenario, {"name": "power-law", "calibration": "none"}, step=0.01)
    assert result.summary["max_overlap"] < 0.005
    assert result.summary["evacuation_time"] < 8
