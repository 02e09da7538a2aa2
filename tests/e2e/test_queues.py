"""Exits and stairs that idled beside a queue, and stalls as against queues that move."""

import shutil

import pytest
from shapely import box, union_all

from browser import Report, chromium, number
from harness import ROOT, Throng, room

QUIET = {"output": {"fps": 0, "map_cell": 0}}


def hall(west=None, east=None, crowd=None, walls=(), length=30, **changes):
    """Everyone stands near the west exit, which is like the east one unless that is changed."""
    floor = box(0, 0, length, 12) - union_all([box(*wall) for wall in walls] or [box(0, 0, 0, 0)])
    return {
        "floors": [{"name": "hall", "walkable": floor.wkt}],
        "exits": [
            {"name": "west", "line": [[0, 5.5], [0, 6.5]], **(west or {})},
            {"name": "east", "line": [[length, 5.5], [length, 6.5]], **(east or {})},
        ],
        "groups": [
            {"name": "crowd", "area": {"box": [1, 0, 12, 12]}, "count": 200, **(crowd or {})}
        ],
        **QUIET,
        **changes,
    }


def two_storeys(far_link=None, **crowd):
    """A stair at each end of the upper floor leads to an exit. Everyone is near the west one."""
    scenario = {
        "floors": [{"name": "upper", "elevation": 3, "walkable": {"box": [0, 0, 30, 10]}}],
        "links": [],
        "stairs": [],
        "exits": [],
        "groups": [{"floor": "upper", "area": {"box": [1, 0, 11, 10]}, "count": 160, **crowd}],
        **QUIET,
    }
    ground = []
    for side, x in ("west", 2), ("east", 27):
        steps = {"name": f"{side}-steps", "walkable": {"box": [x, 10, x + 1.2, 16]}}
        scenario["floors"].append(steps)
        ground.append(box(x - 1, 16, x + 3, 20))
        top, foot = ([[x, y], [x + 1.2, y]] for y in (10, 16))
        scenario["links"] += [
            {"name": f"{side}-top", "between": ["upper", steps["name"]], "line": top},
            {"name": f"{side}-foot", "between": [steps["name"], "ground"], "line": foot},
        ]
        ends = {"bottom": [x + 0.6, 16, 0], "top": [x + 0.6, 10, 3]}
        scenario["stairs"].append({"name": side, "floor": steps["name"], **ends})
        scenario["exits"].append({"name": side, "floor": "ground", "line": [[x, 20], [x + 2, 20]]})
    scenario["floors"].append({"name": "ground", "walkable": union_all(ground).wkt})
    scenario["links"][2].update(far_link or {})
    return scenario


def pairs(result):
    routes = result.summary["idle_routes"]
    return [(route["idle"]["name"], route["queued_for"]["name"]) for route in routes]


def best_split(throng, scenario, shares):
    """The shortest evacuation in which one of these shares of the crowd takes the east exit."""
    times = []
    for share in shares:
        scenario["groups"][0]["exits"] = {"west": round(1 - share, 2), "east": share}
        times.append(throng.run(scenario).expect(0).summary["evacuation_time"])
    return min(times)


@pytest.fixture(scope="module")
def far_exit(tmp_path_factory):
    return Throng(tmp_path_factory.mktemp("far-exit")).run(hall()).expect(0)


def test_an_idle_exit_is_named_with_figures_that_can_be_checked_by_hand(far_exit):
    (route,) = far_exit.summary["idle_routes"]
    assert route["idle"] == {"kind": "exit", "name": "east", "stair": None}
    assert route["queued_for"] == {"kind": "exit", "name": "west", "stair": None}
    assert route["time"] + route["wait"] == pytest.approx(
        far_exit.summary["evacuation_time"], abs=5
    )
    straight = abs(complex(30 - route["x"], 6 - route["y"]))
    assert route["distance"] == pytest.approx(straight, rel=0.15)
    assert route["walk"] == pytest.approx(route["distance"] / 1.34, rel=0.05)
    assert route["flow"] == pytest.approx(200 / far_exit.summary["evacuation_time"], rel=0.05)
    assert route["spare_flow"] == 1.17
    share = route["spare_flow"] / (route["spare_flow"] + route["flow"])
    assert route["saving"] == pytest.approx((route["wait"] - route["walk"]) * share, rel=1e-5)
    assert "Idle: exit 'east', while" in far_exit.stdout
    assert f"about {route['saving']:.0f} s sooner" in far_exit.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("scenario", "shares", "pair"),
    [
        (hall(), [0.4, 0.45, 0.5], ("east", "west")),
        (hall(west={"max_flow": 0.3}, crowd={"count": 120}), [0.75, 0.8], ("east", "west")),
        (hall(east={"max_flow": 0.4}), [0.2, 0.25], ("east", "west")),
        (hall(walls=[(20, 0, 30, 5.6), (20, 6.4, 30, 12)], east={"line": [[30, 5.6], [30, 6.4]]}),
         [0.35, 0.4], ("east", "west")),
        (two_storeys(), [0.4, 0.45, 0.5], ("east-top", "west-top")),
    ],
    ids=["like exits", "capped queue", "capped way round", "corridor", "stairs"],
)  # fmt: skip
def test_the_saving_is_what_the_best_split_saves(throng, scenario, shares, pair):
    result = throng.run(scenario).expect(0)
    assert pairs(result) == [pair]
    saved = result.summary["evacuation_time"] - best_split(throng, scenario, shares)
    assert result.summary["idle_routes"][0]["saving"] == pytest.approx(saved, rel=0.25)


def test_a_link_is_named_with_its_stair(throng):
    result = throng.run(two_storeys(), settings={"time.limit": 120}).expect(3)
    route = result.summary["idle_routes"][0]
    assert route["idle"] == {"kind": "link", "name": "east-top", "stair": "east"}
    assert (route["exit"], route["floor"]) == ("east", "upper")
    assert "stair 'east' at link 'east-top'" in result.stdout


def partition(x, gap):
    return [(x, 0, x + 0.2, gap[0]), (x, gap[1], x + 0.2, 12)]


BACK_DOOR = {"name": "back", "line": [[16.1, 5], [16.1, 7]]}  # its left is the west
WAY_IN = {**BACK_DOOR, "line": BACK_DOOR["line"][::-1], "one_way": True}
BESIDE = {"line": [[0, 1], [0, 2]]}
FEW = {"count": 120}
SENSIBLE = {
    "balanced": hall(crowd={"area": {"box": [1, 0, 29, 12]}, "count": 300}),
    "shut": hall(east={"shut": 0}, crowd=FEW),
    "shuts before they could arrive": hall(east={"shut": 25}, crowd=FEW),
    "not theirs": hall(crowd={**FEW, "exits": ["west"]}),
    "one-way": hall(walls=partition(16, (5, 7)), doors=[WAY_IN], crowd=FEW),
    "behind a shut door": hall(walls=partition(16, (5, 7)), doors=[{**BACK_DOOR, "shut": 0}]),
    "behind a slit": hall(walls=partition(16, (5.9, 6.2)), crowd=FEW),
    "further than the wait": hall(length=130, crowd=FEW),
    "near, but a long walk": hall(
        east={"line": [[0, 10.5], [0, 11.5]]},
        walls=[(0, 10, 60, 10.1)],
        length=62,
        crowd={**FEW, "area": {"box": [1, 0, 12, 10]}},
    ),
    **{
        f"beyond the neck at {x}": hall(
            east=BESIDE,
            walls=partition(x, (y, y + 0.9)),
            crowd={**FEW, "area": {"box": [10, 0, 22, 12]}},
        )
        for x, y in [(6.7, 5.6), (7.4, 6.7), (8.3, 5.2)]
    },
    "at the other end of the corridor beyond the neck": hall(
        west={"line": [[6.3, 12], [7.8, 12]]},
        east={"line": [[6.3, 0], [7.8, 0]]},
        walls=partition(8.3, (6.5, 7.5)),
        crowd={**FEW, "area": {"box": [10, 0, 22, 12]}},
    ),
    "a shut stair": two_storeys({"shut": 0}),
    "a stair to another's exit": two_storeys(exits=["west"]),
}


@pytest.mark.parametrize("name", SENSIBLE)
def test_a_queue_without_a_better_way_is_not_blamed(throng, name):
    result = throng.run(SENSIBLE[name]).expect(0)
    assert result.summary["evacuation_time"] > 90
    assert pairs(result) == []
    assert "Idle" not in result.stdout


@pytest.mark.parametrize(
    ("scenario", "pair"),
    [
        (hall(walls=partition(16, (5, 7)), doors=[{**BACK_DOOR, "one_way": True}]), "back"),
        (hall(walls=[(0, 0, 5, 5.5), (0, 6.5, 5, 12)], crowd={"area": {"box": [5, 0, 13, 12]}}),
         "east"),
        (hall(west={"shut": [[1, 120]], "reroute": False}, crowd={"count": 30}), "east"),
        (hall(model="continuum-lookahead", routing="congestion",
              crowd={"count": 120, "exits": {"west": 0.95, "east": 0.05}}), "east"),
    ],
    ids=["one-way with them", "queue far before the exit", "wait for an exit to open", "shares"],
)  # fmt: skip
def test_other_kinds_of_silly_route(throng, scenario, pair):
    assert pairs(throng.run(scenario).expect(0)) == [(pair, "west")]


def test_people_whom_smoke_slows_are_in_no_queue(throng):
    scenario = hall(
        crowd={"count": 15}, smoke=[{"area": {"box": [0, 0, 12, 12]}, "extinction": 20}]
    )
    result = throng.run(scenario).expect(0)
    assert result.summary["evacuation_time"] > 45
    assert pairs(result) == []


def test_an_exit_counts_from_when_it_opens(throng):
    result = throng.run(hall(east={"shut": [[0, 60]], "reroute": False})).expect(0)
    (route,) = result.summary["idle_routes"]
    assert route["from"] == route["time"] == 60


def test_only_those_who_may_take_the_exit_save_time(throng):
    scenario = hall(crowd={"count": 170, "exits": ["west"]})
    scenario["groups"].append({"area": {"box": [8, 0, 12, 12]}, "count": 30})
    (route,) = throng.run(scenario).expect(0).summary["idle_routes"]
    assert route["people"] <= 30
    assert route["saving"] == pytest.approx(route["people"] / route["flow"], rel=1e-5)


@pytest.mark.parametrize(("latecomers", "found"), [(120_000, [("east", "west")]), (530_000, None)])
def test_a_large_crowd_is_sampled_and_a_vast_one_is_not_reviewed(throng, latecomers, found):
    source = {"area": {"box": [25, 1, 28, 9]}, "count": latecomers, "rate": 1, "begin": 5000}
    result = throng.run(hall(west={"max_flow": 0.5}, sources=[source], time={"limit": 450}))
    routes = result.expect(3).summary["idle_routes"]
    assert (routes and pairs(result)) == found
    kinds = [stall["kind"] for stall in result.summary["stalls"]]
    assert kinds[0] == ("queue" if found else None)
    assert "stall" not in kinds
    for route in routes or []:
        assert route["people"] == pytest.approx(180, rel=0.2)


def two_cells():
    """A thin wall parts a slow queue from people who are shut in."""
    cells = box(0, 0, 6, 4) | box(0, 4.05, 6, 8.5)
    return {
        "floors": [{"name": "</td><img src=x>", "walkable": cells.wkt}],
        "grid": {"tile": 4},
        "exits": [
            {"name": "turnstile", "line": [[6, 2.9], [6, 3.9]], "max_flow": 0.1},
            {"name": "locked", "line": [[6, 4.2], [6, 5.2]], "shut": 1},
        ],
        "groups": [
            {"area": {"box": [0, 0, 5, 4]}, "count": 60},
            {"area": {"box": [0, 4.05, 4, 8.5]}, "count": 15},
        ],
        "time": {"limit": 150},
        **QUIET,
    }


@pytest.fixture(scope="module")
def cells(tmp_path_factory):
    return Throng(tmp_path_factory.mktemp("cells")).run(two_cells()).expect(3)


def test_a_stall_is_told_from_the_moving_queue_behind_its_wall(cells):
    stalls = [stall for stall in cells.summary["stalls"] if stall["lasts"]]
    assert [stall["kind"] for stall in stalls] == sorted(
        ("stall" if stall["y"] > 4 else "queue" for stall in stalls), reverse=True
    )
    assert {stall["kind"] for stall in stalls} == {"stall", "queue"}
    for stall in stalls:
        assert (stall["kind"], stall["outflow"]) == (
            ("stall", 0) if stall["y"] > 4 else ("queue", pytest.approx(0.1, abs=0.04))
        )
    assert "Stalled: up to" in cells.stdout
    assert "In a queue that still moves: up to" in cells.stdout


def test_a_door_that_opens_again_was_a_stall_and_then_is_a_queue(throng):
    scenario = room(80, **QUIET)
    scenario["exits"][0].update(shut=[[1, 100]], max_flow=0.2)
    cut_short = throng.run(scenario, settings={"time.limit": 215}).expect(3)
    assert {stall["kind"] for stall in cut_short.summary["stalls"] if stall["lasts"]} == {"queue"}
    assert "Stalled" not in cut_short.stdout
    assert "Longest stall: up to" in throng.run(scenario).expect(0).stdout


def test_seat_rows_that_wait_for_their_gangway_are_no_stall_and_have_no_better_way(throng):
    rows = [box(0, y, 15.2, y + 0.5) for y in (4 + 0.8 * row for row in range(12))]
    floor = union_all([*rows, box(7, 0, 8.2, 13.3), box(0, -6, 15.2, 0)])
    seats = [
        [x, row.centroid.y] for row in rows for n in range(14) for x in (n / 2 + 0.25, n / 2 + 8.45)
    ]
    scenario = {
        "floors": [{"walkable": floor.wkt}],
        "exits": [{"line": [[6.5, -6], [8.7, -6]]}, {"line": [[0, -4], [0, -2]]}],
        "groups": [{"positions": seats, "radius": 0.19}],
        **QUIET,
    }
    result = throng.run(scenario).expect(0)
    assert {stall["kind"] for stall in result.summary["stalls"]} == {"queue"}
    assert pairs(result) == []
    assert "Longest wait in a queue that moved" in result.stdout


def findings(result):
    return [result.summary[key] for key in ("state_hash", "stalls", "idle_routes")]


def test_the_findings_are_the_same_on_any_ranks_and_after_a_resume(throng):
    scenario = {**two_storeys({"max_flow": 0.6}), "grid": {"tile": 3}, "time": {"limit": 125}}
    alone = throng.run(scenario).expect(3)
    assert alone.summary["stalls"]
    assert alone.summary["idle_routes"]
    stopped = throng.run(scenario, "--stop-at", 45, "--rebalance", 150, ranks=2).expect(4)
    assert findings(throng.resume(stopped.directory, ranks=3, simd="scalar")) == findings(alone)


def test_a_checkpoint_without_a_log_resumes_with_a_new_one(throng):
    stored = ROOT / "tests" / "e2e" / "fixtures" / "checkpoint-2-corridor"
    result = throng.resume(shutil.copytree(stored, throng.folder / "out")).expect(3)
    assert result.summary["idle_routes"] == []


@pytest.mark.slow
def test_a_full_log_is_thinned_and_still_tells(throng):
    """The counts of 2,000 lines fill the log in under six simulated hours."""
    lines = [{"line": [[40 + n / 20, 0], [40 + n / 20, 1]]} for n in range(2000)]
    scenario = hall(
        west={"max_flow": 0.001},
        crowd={"count": 25},
        length=150,
        measure={"lines": lines, "interval": 3600},
        time={"step": 0.5, "limit": 30_000},
    )
    summary = throng.run(scenario).expect(0).summary
    (route,) = summary["idle_routes"]
    assert route["time"] == 20
    assert route["saving"] == pytest.approx(summary["evacuation_time"], rel=0.1)
    assert {stall["kind"] for stall in summary["stalls"]} == {"queue"}


@pytest.mark.slow
def test_the_report_shows_the_findings_and_names_stay_text(throng, cells):
    name = '</script><img src=x onerror=alert(1)>"'
    result = throng.run(hall(east={"name": name})).expect(0)
    (route,) = result.summary["idle_routes"]
    with chromium() as browser:
        report = Report(browser, result.directory)
        assert report.text("#idle-lead").startswith(f"Exit {name} idled while {route['people']} ")
        row = report.table("idle-routes")[f"Exit {name}"]
        assert row["Queue for"] == "Exit west"
        for title in "People", "Wait", "Walk", "Saving":
            assert number(row[title]) == pytest.approx(route[title.lower()], abs=0.5001)
        assert report.page.locator("img").count() == 0

        report = Report(browser, cells.directory)
        kinds = [row["Kind"] for row in report.table("stalls").values()]
        names = {"stall": "Stall", "queue": "Moving queue"}
        assert kinds == [names[stall["kind"]] for stall in cells.summary["stalls"]]
        assert "stopped getting anywhere" in report.text("#left")
        assert "a queue that still moved" in report.text("#left")
        assert report.page.locator("#idle, img").count() == 0
