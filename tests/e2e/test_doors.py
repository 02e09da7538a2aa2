"""Exits, links and doors that shut, have a cap, or are one-way."""

import numpy as np
import pytest
from shapely import box

from harness import room
from physics import column, simulate, times_across
from scenes import anyhow, each_model_once, line, scene, slow, stacked, written


def two_rooms(**control):
    """A 1 m door at x = 6.1 on the straight way, and an open one 6 m off it."""
    floor = box(0, 0, 12, 9) - (box(6, 0, 6.2, 9) - box(5, 1, 7, 2) - box(5, 7.5, 7, 8.5))
    crowd = {"area": box(0, 0, 5, 4), "count": 25}
    door = {"name": "near", "line": line(6.1, 1, 6.1, 2), **control}
    return scene(floor, [line(12, 1, 12, 3)], crowd, doors=[door])


def two_floors(**control):
    """The same with links."""
    floors = [
        {"name": "west", "walkable": box(0, 0, 6, 9)},
        {"name": "east", "walkable": box(6, 0, 12, 9)},
    ]
    links = [
        {"name": "near", "between": ["west", "east"], "line": line(6, 1, 6, 2), **control},
        {"name": "far", "between": ["west", "east"], "line": line(6, 7.5, 6, 8.5)},
    ]
    exits = [{"floor": "east", "line": line(12, 1, 12, 3)}]
    return {
        "floors": floors,
        "links": links,
        "exits": exits,
        "groups": [{"floor": "west", "area": box(0, 0, 5, 4), "count": 25}],
    }


@each_model_once
def test_people_wait_while_all_doors_are_shut(throng, model):
    exits = [{"line": line(x, 4, x, 5), "shut": [5, 30]} for x in (0, 10)]
    scenario = {
        **scene(box(0, 0, 10, 10), [], {"area": box(1, 1, 9, 9), "count": 60}),
        "exits": exits,
    }
    times = column(simulate(throng, written(scenario), model), "exit_time")
    assert not np.any((times > 5) & (times < 30))
    assert times.min() < 5
    assert 30 <= times[times > 5].min() < 32


@each_model_once
def test_people_turn_from_what_is_shut_for_good(throng, model):
    hall = scene(
        box(0, 0, 10, 15),
        [line(4, 0, 5, 0), line(4, 15, 5, 15)],
        {"area": box(1, 1, 9, 5), "count": 25},
    )
    hall["exits"][0]["shut"] = 4
    random = np.random.default_rng(1)
    places = [anyhow(place, random) for place in (hall, two_rooms(shut=4), two_floors(shut=4))]
    result = simulate(throng, stacked(places), model, limit=90)
    for name in ("exit1-0", "near-1", "near-2"):
        counts = [int(row["count"]) for row in result.flows if row["name"] == name]
        assert 0 < counts[4] == counts[-1] < 25, (name, counts)


def test_a_door_shuts_on_a_queue_at_any_angle(throng):
    """Those in the doorway must not follow a route cell on its other side."""
    random = np.random.default_rng(2)
    places = [anyhow(make(shut=6), random) for make in (two_rooms, two_floors) * 12]
    simulate(throng, stacked(places), limit=70)


@pytest.mark.parametrize("reroute", [False, True])
def test_people_wait_or_go_round(throng, reroute):
    result = simulate(throng, written(two_rooms(shut=[0, 40], reroute=reroute)))
    assert result.summary["doors"]["near"]["count"] == (0 if reroute else 25)
    assert (column(result, "exit_time").min() > 40) != reroute


def test_those_who_would_go_round_wait_if_there_is_no_other_way(throng):
    settings = {"exits.east.shut": [[0, 10], [12, 20]], "exits.east.reroute": True}
    times = column(simulate(throng, room(30), settings=settings), "exit_time")
    assert 10 <= times.min() < 12
    assert not np.any((times > 12) & (times < 20))


def test_a_group_whose_exit_is_lost_takes_any(throng):
    crowd = {"area": box(1, 1, 4, 5), "count": 10, "exits": ["exit-1"]}
    scenario = scene(box(0, 0, 10, 6), [line(10, 2, 10, 3), line(0, 2, 0, 3)], crowd)
    result = simulate(throng, written(scenario), settings={"exits.exit-1.shut": 1})
    assert result.summary["exits"]["exit-2"]["count"] == 10


def test_a_shut_exit_area_is_walked_round(throng):
    scenario = scene(
        box(0, 0, 12, 6),
        [box(5, 2, 7, 4), line(12, 2, 12, 4)],
        {"area": box(0, 1, 3, 5), "count": 15},
    )
    result = simulate(throng, written(scenario), settings={"exits.exit-1.shut": 0.5})
    assert result.summary["exits"]["exit-2"]["count"] == 15


@each_model_once
def test_a_turnstile_passes_its_cap_and_no_more(throng, model):
    floor = box(0, 0, 6, 6) | box(6, 2.7, 7, 3.3) | box(7, 0, 10, 6)
    door = {"line": line(6.5, 2.7, 6.5, 3.3), "max_flow": 0.25, "one_way": False}
    scenario = scene(
        floor, [line(10, 0, 10, 6)], {"area": box(2, 0, 6, 6), "count": 15}, doors=[door]
    )
    times, ways = times_across(simulate(throng, written(scenario), model), 6.5)
    times = times[np.unique(np.cumsum(ways), return_index=True)[1]][-15:]
    assert np.diff(times).min() >= 4 - 2.1
    assert (times[-1] - times[2]) / 12 == pytest.approx(4, rel=0.05)


@pytest.mark.parametrize("place", ["exit", "link"])
def test_a_wide_opening_keeps_to_its_cap(throng, place):
    if place == "exit":
        scenario, key = room(120), "exits.east.max_flow"
    else:
        scenario, key = two_floors(line=line(6, 0.5, 6, 3)), "links.near.max_flow"
        scenario["groups"][0]["count"] = 100
    result = simulate(throng, written(scenario), settings={key: 1.5})
    counts = np.array(
        [int(row["count"]) for row in result.flows if row["name"] in ("east", "near")]
    )
    assert (counts[55] - counts[15]) / 40 == pytest.approx(1.5, abs=0.1)
    assert np.all(counts[10:] - counts[:-10] <= 1.5 * (10 + 2) + 5)


@each_model_once
def test_nobody_takes_a_one_way_opening_the_wrong_way(throng, model):
    random = np.random.default_rng(3)
    places = [
        two_rooms(one_way=True),
        two_rooms(one_way=True, line=line(6.1, 2, 6.1, 1)),
        two_floors(one_way=True),
        two_floors(one_way=True, between=["east", "west"]),
    ]
    summary = simulate(throng, stacked(anyhow(place, random) for place in places), model).summary
    near = [{**summary["doors"], **summary["links"]}[f"near-{n}"] for n in range(4)]
    assert [counts["backward"] for counts in near] == [0] * 4
    assert [counts["forward"] > 10 for counts in near] == [True, False, True, False]


@pytest.mark.parametrize("routing", ["shortest", slow("congestion")])
def test_those_shut_in_are_reported(throng, routing):
    settings = {"exits.east.shut": 5, "routing": routing}
    result = simulate(throng, room(20), limit=95, status=3, settings=settings)
    stall = result.summary["stalls"][0]
    assert (stall["floor"], stall["from"], stall["until"], stall["lasts"]) == (
        "ground",
        30,
        90,
        True,
    )
    assert np.hypot(stall["x"] - 10, stall["y"] - 3) < 2.5
    assert "Stalled: up to" in result.stdout


def test_a_room_whose_only_exit_is_shut_from_the_start_is_refused(throng):
    assert "no route" in throng.check(room(), settings={"exits.east.shut": 0}).expect(2).message


@pytest.mark.parametrize("x", [10, 9.9, 9.7])
def test_a_door_that_shuts_at_an_exit_frees_its_queue(throng, x):
    floor = box(0, 0, 9.6, 6) | box(9, 2, 10, 3)
    crowd = {"area": box(6, 0, 9.5, 6), "count": 30}
    door = {"line": line(x, 2, x, 3), "shut": 5}
    result = simulate(
        throng,
        written(scene(floor, [line(10, 2, 10, 3), line(0, 2, 0, 4)], crowd, doors=[door])),
        limit=60,
    )
    assert 0 < result.summary["exits"]["exit-1"]["count"] < 10


def test_an_exit_drawn_longer_than_its_opening_holds_nobody_at_the_wall(throng):
    floor = box(0, 0, 8, 6) - (box(6, 0, 6.1, 6) - box(5, 2.5, 7, 3.5))
    place = scene(floor, [line(6.2, 0, 6.2, 6)], {"area": box(4, 0, 6, 6), "count": 25})
    random = np.random.default_rng(4)
    simulate(throng, stacked(anyhow(place, random) for _ in range(8)), limit=45)


def beside_a_queue(**more):
    """The way east starts right beside the only exit, and leads nowhere."""
    floor = box(0, 0, 20, 10) - (box(10, 0, 14, 10) - box(9, 8.5, 15, 9.5))
    return written(
        scene(floor, [line(9, 10, 9.8, 10)], {"area": box(4, 3, 9.8, 9), "count": 70}, **more)
    )


def test_a_queue_pushes_nobody_through_a_one_way_door(throng):
    door = {"line": line(10.1, 8.5, 10.1, 9.5), "one_way": True}
    assert simulate(throng, beside_a_queue(doors=[door])).summary["doors"]["door-1"]["count"] == 0


def test_a_queue_pushes_nobody_onto_an_escalator(throng):
    belt = {
        "kind": "escalator",
        "area": box(10, 8.5, 14, 9.5),
        "bottom": [10, 9, 0],
        "top": [14, 9, 2],
        "speed_up": 0.5,
    }
    assert simulate(throng, beside_a_queue(stairs=[belt])).trajectory["x"].max() < 10.01


def test_those_whom_no_route_leads_out_are_reported(throng):
    """The door into the dead end bars the way back only once they are there."""
    door = {"line": line(10.1, 8.5, 10.1, 9.5), "shut": 20}
    scenario = beside_a_queue(
        doors=[door], waypoints=[{"name": "far", "point": [17, 5], "until": 25}]
    )
    scenario["groups"][0].update(count=3, route=["far"], speed=1.5)
    assert simulate(throng, scenario, limit=125, status=3).summary["stalls"][0]["lasts"]


def corridor(**more):
    walker = {"positions": [[10, 1]], "speed": 1}
    return written(scene(box(0, 0, 40, 2), [line(40, 0, 40, 2), line(0, 0, 0, 2)], walker, **more))


def test_people_wait_at_the_exit_that_will_open_again(throng):
    settings = {"exits.exit-1.shut": [0, 60], "exits.exit-1.reroute": True, "exits.exit-2.shut": 1}
    assert simulate(throng, corridor(), settings=settings).summary["evacuation_time"] < 62


def test_a_waypoint_is_not_reached_through_a_shut_door(throng):
    scenario = corridor(
        doors=[{"line": line(15, 0, 15, 2), "shut": [0, 60]}],
        waypoints=[{"name": "w", "point": [15.7, 1]}],
    )
    assert (
        simulate(throng, scenario, settings={"groups.group-1.route": ["w"]}).summary[
            "evacuation_time"
        ]
        > 60
    )


def test_a_shut_exit_area_saves_nobody_who_starts_in_it(throng):
    settings = {"exits": [{"area": {"box": [9, 0, 12, 2]}, "shut": [0, 20]}]}
    assert simulate(throng, corridor(), settings=settings).summary["evacuation_time"] >= 20


@pytest.mark.parametrize(
    ("door", "cause"),
    [
        ({"line": line(15, 0.3, 15, 2)}, "slip round it"),
        ({"line": line(10.2, 0, 10.2, 2), "shut": 0}, "what is shut from the start"),
        ({"line": line(15, 2, 15, 0), "one_way": True}, "which way one-way lines"),
    ],
)
def test_slips_in_drawing_a_door_are_refused(throng, door, cause):
    assert (
        cause
        in throng.check(corridor(doors=[door]), settings={"groups.group-1.exits": ["exit-1"]})
        .expect(2)
        .message
    )


@pytest.mark.parametrize("between", [["ground", "belt"], ["belt", "ground"]])
def test_a_link_onto_an_escalator_is_one_way_by_itself(throng, between):
    scenario = beside_a_queue(links=[{"between": between, "line": line(10, 8.5, 10, 9.5)}])
    scenario["floors"] = written(
        [
            {"name": "ground", "walkable": box(0, 0, 10, 10)},
            {"name": "belt", "walkable": box(10, 8.5, 14, 9.5)},
        ]
    )
    scenario["stairs"] = [
        {
            "floor": "belt",
            "kind": "escalator",
            "bottom": [10, 9, 0],
            "top": [14, 9, 2],
            "speed_up": 0.5,
        }
    ]
    scenario["exits"] = [
        {"floor": "ground", **scenario["exits"][0]},
        {"floor": "belt", "line": [[14, 8.5], [14, 9.5]]},
    ]
    crowd = {**scenario["groups"][0], "floor": "ground"}
    scenario["groups"] = [
        {**crowd, "exits": ["exit-1"]},
        {**crowd, "count": 3, "exits": ["exit-2"]},
    ]
    assert simulate(throng, scenario).summary["links"]["link-1"]["count"] == 3
