"""People start out knowing some exits, and learn of others by seeing them or a sign."""

import json

import pytest
from shapely import box

from scenes import line, spots, written

either_routing = pytest.mark.parametrize("routing", ["shortest", "congestion"])


def hall(side_in_sight, **group):
    """The side exit is 6 m from the crowd and the main one 35 m. A screen may hide it."""
    floor = box(0, 0, 40, 10)
    if not side_in_sight:
        floor = (floor | box(0, 0, 4, 14)) - box(-1, 8, 3, 8.2) - box(1, 10, 5, 10.2)
    side = line(2, 10, 3, 10) if side_in_sight else line(2.5, 14, 3.5, 14)
    return {
        "output": {"fps": 0},
        "floors": [{"walkable": floor}],
        "exits": [{"name": "main", "line": line(40, 4, 40, 6)}, {"name": "side", "line": side}],
        "groups": [{"area": box(3, 1, 7, 6), "count": 6, "knows": ["main"], **group}],
    }


def at_side(throng, scenario, settings=None):
    return (
        throng.run(written(scenario), settings=settings).expect(0).summary["exits"]["side"]["count"]
    )


@either_routing
def test_a_hidden_exit_is_used_only_by_those_who_know_it(throng, routing):
    assert at_side(throng, hall(False), {"routing": routing}) == 0
    assert at_side(throng, hall(False, knows=["main", "side"]), {"routing": routing}) == 6


@either_routing
def test_an_exit_in_sight_is_taken_if_it_beats_the_factor(throng, routing):
    assert at_side(throng, hall(True), {"routing": routing}) == 6
    assert at_side(throng, hall(True, familiarity=20), {"routing": routing}) == 0
    assert at_side(throng, hall(True), {"routing": routing, "choice.sight": 3}) == 0


@pytest.mark.parametrize(("start", "expected"), [(11, 1), (16, 0)])
def test_the_factor_is_on_the_time(throng, start, expected):
    """At twice the time, the two are equal a third of the way along."""
    scenario = {
        "floors": [{"walkable": box(0, 0, 40, 2)}],
        "exits": [
            {"name": "main", "line": line(40, 0, 40, 2)},
            {"name": "side", "line": line(0, 0, 0, 2)},
        ],
        "groups": [{"positions": spots((start, 1)), "knows": "main"}],
    }
    assert at_side(throng, scenario) == expected


@either_routing
def test_a_sign_tells_only_those_who_see_it(throng, routing):
    def with_sign(point, **keys):
        scenario = hall(False, familiarity=1.2)
        return scenario | {"routing": routing, "signs": [{"point": point, "exits": "side", **keys}]}

    assert at_side(throng, with_sign([5, 10])) == 6
    assert at_side(throng, with_sign([5, 10], range=1)) == 0
    assert at_side(throng, with_sign([3, 12])) == 0


@either_routing
def test_an_exit_is_seen_on_the_way_and_through_a_link(throng, routing):
    scenario = {
        "routing": routing,
        "floors": [
            {"name": "hall", "walkable": box(0, 0, 80, 3)},
            {"name": "porch", "walkable": box(20, 3, 22, 8)},
        ],
        "links": [{"between": ["hall", "porch"], "line": line(20, 3, 22, 3)}],
        "exits": [
            {"name": "main", "floor": "hall", "line": line(80, 0, 80, 3)},
            {"name": "side", "floor": "porch", "line": line(20.5, 8, 21.5, 8)},
        ],
        "groups": [{"floor": "hall", "area": box(0, 0, 5, 3), "count": 6, "knows": ["main"]}],
    }
    assert at_side(throng, scenario) == 6


def test_people_walk_past_an_exit_that_they_do_not_want(throng):
    scenario = {
        "floors": [{"walkable": box(0, 0, 30, 0.7)}],
        "exits": [
            {"name": "main", "line": line(30, 0, 30, 0.7)},
            {"name": "side", "line": line(15, 0, 16, 0)},
        ],
        "groups": [{"positions": spots((1, 0.3), (6, 0.3)), "knows": "main"}],
    }
    assert at_side(throng, scenario, {"choice.sight": 0}) == 0


def test_nobody_sees_an_exit_through_the_floor(throng):
    """The upper floor reaches back over the lower one, between its exit and their link."""
    scenario = {
        "floors": [
            {"name": "low", "walkable": box(0, 0, 10, 2)},
            {"name": "high", "walkable": box(0, 0, 12, 80) - box(9.8, 0, 10, 2)},
        ],
        "links": [{"between": ["low", "high"], "line": line(10, 0, 10, 2)}],
        "exits": [
            {"name": "main", "floor": "high", "line": line(0, 80, 2, 80)},
            {"name": "side", "floor": "low", "line": line(0, 0, 0, 2)},
        ],
        "groups": [{"floor": "high", "positions": spots((7, 1)), "knows": "main"}],
    }
    assert at_side(throng, scenario) == 0


def test_a_long_queue_outweighs_familiarity(throng):
    scenario = hall(True, area=box(22, 0, 38, 10), count=100)
    scenario["exits"][0]["max_flow"] = 0.5
    assert at_side(throng, scenario, {"choice.sight": 50}) == 0
    assert 20 < at_side(throng, scenario, {"choice.sight": 50, "routing": "congestion"}) < 70


@either_routing
def test_people_whose_known_exit_is_lost_find_another(throng, routing):
    scenario = hall(False) | {"routing": routing}
    assert at_side(throng, scenario, {"exits.main.shut": 8}) == 6


def test_the_echo_of_the_keys_loads_and_gives_the_same_run(throng):
    scenario = hall(False) | {"signs": [{"point": [5, 10], "exits": ["side"]}]}
    summary = throng.run(written(scenario)).expect(0).summary
    again = throng.run(json.dumps(summary["scenario"])).expect(0).summary
    assert again["state_hash"] == summary["state_hash"]
