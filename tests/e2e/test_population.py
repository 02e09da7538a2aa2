"""Profiles, shares of exits, phases, and routes through waypoints."""

from collections import Counter

import numpy as np
import pytest
from shapely import box

from harness import room
from physics import column, path_of, simulate
from scenes import each_model_once, line, scene, written


def hall(**crowd):
    exits = [line(20, 2, 20, 6), line(0, 2, 0, 6), line(8, 0, 12, 0)]
    return written(scene(box(0, 0, 20, 20), exits, {"area": box(1, 1, 19, 19), **crowd}))


@pytest.mark.parametrize("count", [1, 10, 333, 1000])
def test_shares_are_met_to_a_person_and_mixed(throng, count):
    shares = {"under-30": 0.2, "over-50": 0.5, "reduced-mobility": 0.3}
    result = throng.run(hall(count=count, profiles=shares), settings={"time.limit": 0.1})
    found = Counter(row["profile"] for row in result.people)
    assert [found[name] for name in shares] == pytest.approx(
        [share * count for share in shares.values()], abs=1
    )
    if count == 1000:
        slow = np.array([row["profile"] == "reduced-mobility" for row in result.people])
        assert [part.mean() for part in np.split(slow, 4)] == pytest.approx([0.3] * 4, abs=0.08)
        speeds = column(result, "speed")
        assert 0.46 <= speeds[slow].min() < speeds[slow].max() <= 0.76
        assert speeds[~slow].mean() == pytest.approx((0.2 * 1.58 + 0.5 * 1.25) / 0.7, abs=0.03)


def test_a_profile_of_ones_own_has_its_size_and_delay(throng):
    """The wide ones fit only the far door."""
    floor = box(0, 0, 12, 8) - (box(6, 0, 6.2, 8) - box(5, 1, 7, 1.6) - box(5, 6, 7, 7.5))
    crowd = {"area": box(0, 0, 5, 4), "count": 10, "profiles": {"wheelchair": 30, "adult": 70}}
    chair = {"name": "wheelchair", "speed": 0.7, "radius": 0.4, "delay": 20}
    lines = [{"name": "wide", "line": line(6.1, 6, 6.1, 7.5)}]
    result = simulate(
        throng,
        written(
            scene(floor, [line(12, 0, 12, 3)], crowd, profiles=[chair], measure={"lines": lines})
        ),
    )
    assert result.summary["lines"]["wide"]["count"] == 3
    chairs = {
        (row["speed"], row["start_time"]) for row in result.people if row["profile"] == "wheelchair"
    }
    assert [tuple(map(float, pair)) for pair in chairs] == [(0.7, 20)]


@each_model_once
def test_exits_are_taken_by_share(throng, model):
    result = simulate(throng, hall(count=50, exits={"exit-1": 0.7, "exit-2": 0.3}), model)
    assert [door["count"] for door in result.summary["exits"].values()] == [35, 15, 0]


def test_a_later_phase_starts_on_its_time(throng):
    result = simulate(throng, hall(count=30, begin=12, delay={"uniform": [0, 3]}))
    starts = column(result, "start_time")
    assert 12 <= starts.min() < starts.max() <= 15
    for person, start in enumerate(starts, 1):
        path = path_of(result, person)
        assert np.argmax(np.any(path != path[0], axis=1)) / 10 == pytest.approx(
            start + 0.15, abs=0.06
        )


def errands(**group):
    """The first waypoint is behind a wall, and the way to the second leads past the exit."""
    waypoints = [
        {"name": "desk", "point": [2, 8], "radius": 1.5, "wait": 6},
        {"name": "muster", "point": [12, 3], "radius": 2, "until": 45},
    ]
    crowd = {"area": box(0, 0, 4, 6.5), "count": 12, "route": ["desk", "muster"], **group}
    return written(
        scene(box(0, 0, 15, 10) - box(0, 6.8, 6, 7), [line(7, 0, 9, 0)], crowd, waypoints=waypoints)
    )


@each_model_once
def test_people_wait_at_their_waypoints_in_order(throng, model):
    result = simulate(throng, errands(), model)
    for person in range(1, 13):
        path = path_of(result, person)
        at_desk = np.argmax((np.linalg.norm(path - (2, 8), axis=1) < 1.5) & (path[:, 1] > 7))
        assert at_desk > 0
        assert np.linalg.norm(path[at_desk + 59] - (2, 8)) < 2.2
        assert np.linalg.norm(path[449] - (12, 3)) < 2.7
    assert column(result, "exit_time").min() > 45


def test_waits_follow_their_distribution(throng):
    """Each walks alone, so only their wait tells their times apart."""
    source = {
        "positions": [[1, 1]] * 80,
        "rate": 0.1,
        "speed": 1,
        "route": ["stop"],
        "goal": [7, 1],
    }
    stop = {"name": "stop", "point": [1, 1], "wait": {"uniform": [0, 3]}}
    result = throng.run(
        written(scene(box(0, 0, 8, 2), [], sources=[source], waypoints=[stop]))
    ).expect(0)
    spans = column(result, "exit_time") - column(result, "start_time")
    assert {row["exit"] for row in result.people} == {"goal"}
    assert spans.std() == pytest.approx(3 / 12**0.5, rel=0.2)
    assert np.ptp(spans) == pytest.approx(3, abs=0.8)


@pytest.mark.parametrize(
    ("group", "cause"),
    [
        ({"route": ["annex"]}, "no route to the first waypoint"),
        ({"route": ["door", "annex"]}, "no route from waypoint 'door'"),
    ],
)
def test_a_waypoint_out_of_reach_is_refused(throng, group, cause):
    scenario = room(
        waypoints=[{"name": "door", "point": [8, 3]}, {"name": "annex", "point": [21, 1]}]
    )
    scenario["floors"][0]["walkable"] = [{"box": [0, 0, 10, 6]}, {"box": [20, 0, 22, 2]}]
    scenario["groups"][0].update(group)
    assert cause in throng.check(scenario).expect(2).message
