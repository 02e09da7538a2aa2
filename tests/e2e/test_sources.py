"""Sources, which release people over time."""

import numpy as np
import pytest
from shapely import box

from harness import read_csv, room
from physics import column, points_of, simulate
from scenes import each_model_once, line, scene, written


def fed(**source):
    scenario = scene(box(0, 0, 10, 4), [line(10, 0, 10, 4)], sources=[{"name": "tap", **source}])
    return written(scenario)


def first_rows(result):
    return result.trajectory[np.unique(result.trajectory["id"], return_index=True)[1]]


@each_model_once
def test_a_full_source_holds_a_backlog(throng, model):
    result = simulate(throng, fed(area=box(0, 1, 1, 2), rate=10, end=10), model)
    starts = column(result, "start_time")
    waits = starts - np.arange(100) / 10
    assert waits.min() > -1e-4
    rows = read_csv(result.directory / "backlog.csv")
    for row in rows:
        time = float(row["time"])
        assert int(row["due"]) == min(int(10 * time + 1.001), 100)
        assert (
            int(row["entered"])
            == np.sum(starts <= time + 1e-4)
            == int(row["due"]) - int(row["backlog"])
        )
    tap = result.summary["sources"]["tap"]
    assert (tap["count"], tap["entered"], tap["backlog"]) == (100, 100, 0)
    assert tap["max_wait"] == pytest.approx(waits.max(), abs=1e-3)
    assert tap["max_backlog"] >= max(int(row["backlog"]) for row in rows) > 0
    assert np.all(abs(points_of(first_rows(result)) - (0.5, 1.5)) < 0.5 + 0.3)


@each_model_once
def test_the_run_waits_for_a_source(throng, model):
    result = simulate(throng, fed(area=box(1, 1, 3, 3), count=3, begin=5, end=35, speed=1), model)
    assert column(result, "start_time") == pytest.approx([5, 15, 25])
    assert result.summary["sources"]["tap"]["max_backlog"] == 0
    assert result.summary["agent_steps"] / result.summary["substeps"] == pytest.approx(
        10 * np.sum(column(result, "exit_time") - [5, 15, 25]), abs=3
    )


def test_listed_people_enter_at_their_times_and_walking(throng):
    throng.write("x,y,time\n1,1,4\n1,3,2.5\n1,1,4\n1,2,0\n", "feed.csv")
    result = simulate(throng, fed(positions="feed.csv", begin=1, speed=1))
    starts = column(result, "start_time")
    assert starts[[0, 1, 3]] == pytest.approx([5, 3.5, 1])
    assert 5.3 < starts[2] < 5.6, "the first has to clear the spot"
    assert column(result, "exit_time")[3] == pytest.approx(1 + 9, abs=0.05)


def test_times_follow_their_distribution(throng):
    source = fed(area=box(0, 0, 5, 4), count=60, times={"normal": [30, 6]})
    starts = column(simulate(throng, source), "start_time")
    assert (starts.mean(), starts.std()) == pytest.approx((30, 6), abs=0.15)


def test_those_not_yet_released_are_counted_at_the_limit(throng):
    result = simulate(throng, fed(area=box(1, 1, 3, 3), count=50, rate=1), limit=20.5, status=3)
    assert result.summary["sources"]["tap"]["entered"] == 21
    assert [row["x"] == row["start_time"] == "" for row in result.people] == [False] * 21 + [
        True
    ] * 29
    assert result.summary["floors"]["ground"]["inside"] == result.summary["inside"]
    assert "yet to release 29" in result.stdout
    assert not (
        throng.run(room(), "--force", directory=result.directory).expect(0).directory
        / "backlog.csv"
    ).exists()


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ({"count": 5, "rate": 1, "area": {"box": [0, 0, 5, 0.1]}}, "clear of walls"),
        ({"count": 5, "rate": 1, "area": {"box": [20, 0, 22, 2]}}, "no route"),
    ],
)
def test_a_source_without_room_or_a_route_is_refused(throng, source, cause):
    scenario = room(sources=[{"area": {"box": [1, 1, 3, 3]}, **source}])
    scenario["floors"][0]["walkable"] = [{"box": [0, 0, 10, 6]}, {"box": [20, 0, 22, 2]}]
    assert cause in throng.check(scenario).expect(2).message
