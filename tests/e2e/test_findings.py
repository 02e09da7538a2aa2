"""Clearance times, flows and worst spots in summary.json, against the tables they sum up."""

import math

import numpy as np
import pytest

from harness import Throng, read_csv, room


def terminal(**changes):
    """A gallery empties into a hall, whose narrow door jams. The staff door is nobody's."""
    return {
        "name": "terminal",
        "floors": [
            {"name": "hall", "walkable": {"box": [100, 50, 114, 58]}},
            {"name": "gallery", "elevation": 3, "walkable": {"box": [114, 52, 130, 56]}},
        ],
        "links": [{"name": "step", "between": ["gallery", "hall"], "line": [[114, 52], [114, 56]]}],
        "exits": [
            {"name": "west", "floor": "hall", "line": [[100, 53.5], [100, 54.5]]},
            {"name": "staff", "floor": "hall", "line": [[100, 55], [100, 56]], "shut": 0},
            {"name": "lift", "floor": "gallery", "area": {"box": [129, 52, 130, 53]}},
        ],
        "groups": [
            {"name": "below", "floor": "hall", "area": {"box": [101, 50, 113, 58]}, "count": 101},
            {
                "name": "above",
                "floor": "gallery",
                "area": {"box": [115, 52, 128, 56]},
                "count": 47,
                "exits": ["west"],
                "delay": {"uniform": [0, 10]},
            },
        ],
        "measure": {"lines": [{"name": "across", "floor": "hall", "line": [[108, 40], [108, 70]]}]},
        **changes,
    }


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    throng = Throng(tmp_path_factory.mktemp("terminal"))
    return throng.run(terminal(output={"fps": 10}), ranks=2).expect(0)


def nth_arrival(people, share):
    times = sorted(float(person["exit_time"] or "inf") for person in people)
    time = times[math.ceil(round(share * len(times), 6)) - 1]
    return pytest.approx(time, abs=2e-6) if math.isfinite(time) else None


def assert_clearance_times(result):
    summary = result.summary
    assert summary["time_50"] == nth_arrival(result.people, 0.5)
    assert summary["time_95"] == nth_arrival(result.people, 0.95)
    for name, group in summary["groups"].items():
        people = [person for person in result.people if person["group"] == name]
        inside = sum(not person["exit"] for person in people)
        assert group == {
            "count": len(people),
            "evacuated": len(people) - inside,
            "inside": inside,
            "time_50": nth_arrival(people, 0.5),
            "time_95": nth_arrival(people, 0.95),
            "clear_time": nth_arrival(people, 1),
        }


def test_clearance_times_of_groups_and_floors(result):
    assert_clearance_times(result)
    floors = result.summary["floors"]
    assert floors["hall"]["clear_time"] == result.summary["evacuation_time"]
    last_frame = result.trajectory["frame"][result.trajectory["floor"] == 1].max()
    assert last_frame / 10 <= floors["gallery"]["clear_time"] <= (last_frame + 1) / 10
    assert [floor["area"] for floor in floors.values()] == [112, 64]


def test_what_never_cleared_has_no_time(throng):
    result = throng.run(terminal(time={"limit": 70})).expect(3)
    assert_clearance_times(result)
    assert result.summary["time_50"] is not None
    assert result.summary["time_95"] is None
    assert result.summary["floors"]["hall"]["clear_time"] is None
    assert result.summary["floors"]["gallery"]["clear_time"] > 10


def test_the_curve_counts_who_has_not_arrived(result):
    times = np.array([float(person["exit_time"]) for person in result.people])
    rows = read_csv(result.directory / "inside.csv")
    assert len(rows) == math.ceil(result.summary["simulated_time"]) + 1
    for row in rows:
        arrived = (times <= float(row["time"])).sum()
        assert (int(row["evacuated"]), int(row["inside"])) == (arrived, len(times) - arrived)


@pytest.mark.parametrize(
    ("kind", "name", "width"), [("exit", "west", 1), ("link", "step", 4), ("line", "across", 8)]
)
def test_peak_flows_follow_from_the_counts(result, kind, name, width):
    counts = {float(row["time"]): int(row["count"]) for row in result.flows if row["name"] == name}
    whole = [count for time, count in counts.items() if time.is_integer()]
    peak = max(np.subtract(whole[10:], whole[:-10])) / 10
    found = result.summary[f"{kind}s"][name]
    assert (found["width"], found["peak_flow"]) == (width, peak)
    assert found["peak_flow_per_metre"] == pytest.approx(peak / width)
    assert found["first_time"] == max(time for time, count in counts.items() if count == 0)
    assert found["last_time"] == min(t for t, count in counts.items() if count == found["count"])


def test_an_unused_exit_and_an_area_have_no_flow_per_metre_to_give(result):
    staff, lift = (result.summary["exits"][name] for name in ("staff", "lift"))
    assert (staff["peak_flow"], staff["first_time"], staff["last_time"]) == (0, None, None)
    assert (lift["width"], lift["peak_flow_per_metre"]) == (None, None)


def test_the_worst_spot_is_the_worst_cell_and_is_named_after_the_door_in_use(result):
    summary, cells = result.summary, result.cells
    worst = np.sort(cells, order=["congested_time", "peak_density"])[-1]
    spot = summary["worst_spots"][0]
    assert (spot["floor"], spot["x"], spot["y"]) == ("hall", worst["x"], worst["y"])
    assert summary["significant_time"] == pytest.approx(summary["evacuation_time"] / 10)
    assert spot["congested_time"] == worst["congested_time"] > summary["significant_time"]
    assert spot["significant"]
    assert [other["floor"] for other in summary["worst_spots"]].count("hall") == 1
    assert (spot["near"]["kind"], spot["near"]["name"]) == ("exit", "west")
    assert spot["near"]["distance"] < 5
    hall = cells[cells["floor"] == 0]
    significant = hall[hall["congested_time"] > summary["significant_time"]]
    assert summary["floors"]["hall"]["congested_area"] == significant["area"].sum()
    assert summary["floors"]["hall"]["peak_density"] == pytest.approx(hall["peak_density"].max())


def test_one_who_never_leaves_excuses_no_jam(throng):
    scenario = room(
        120, exits=[{"line": [[10, 2], [10, 3]]}], time={"limit": 1500}, output={"fps": 0}
    )
    scenario["groups"].append({"name": "asleep", "positions": [[0.3, 0.3]], "delay": 5000})
    summary = throng.run(scenario).expect(3).summary
    assert summary["significant_time"] == pytest.approx(
        summary["groups"]["crowd"]["clear_time"] / 10
    )
    assert summary["floors"]["ground"]["congested_area"] > 0


def test_a_crowd_that_is_held_is_named_after_what_holds_it(throng):
    scenario = room(80, doors=[{"name": "fire", "line": [[8, 0], [8, 6]], "shut": 0.5}])
    scenario["groups"].append({"positions": [[9, 3]], "delay": 30})
    summary = throng.run(scenario, settings={"time.limit": 40}).expect(3).summary
    assert (summary["doors"]["fire"]["count"], summary["exits"]["east"]["count"]) == (0, 1)
    assert summary["worst_spots"][0]["near"]["name"] == "fire"


def test_flows_do_not_depend_on_the_tables_interval_or_on_a_porch(throng):
    scenario = room(120, floors=[{"walkable": [{"box": [0, 0, 10, 6]}, {"box": [10, 2, 11, 2.5]}]}])
    usual = throng.run(scenario).expect(0).summary["exits"]
    assert usual["east"]["width"] == 2
    for interval in 0.3, 9:
        assert (
            throng.run(scenario, settings={"measure.interval": interval}).summary["exits"] == usual
        )


def test_spots_keep_apart_and_every_crowded_floor_has_one(throng):
    floors = {"long": ([0, 0, 600, 3], 4), "small": ([0, 0, 6, 6], 2.5)}
    scenario = {"floors": [], "exits": [], "groups": [], "time": {"limit": 1}}
    for name, (corners, density) in floors.items():
        scenario["floors"].append({"name": name, "walkable": {"box": corners}})
        scenario["exits"].append({"floor": name, "line": [[0, 1], [0, 2]]})
        scenario["groups"].append({"floor": name, "area": {"box": corners}, "density": density})
    spots = throng.run(scenario, ranks=2).expect(3).summary["worst_spots"]
    assert [spot["floor"] for spot in spots] == ["long"] * 10 + ["small"]
    places = np.array([(spot["x"], spot["y"]) for spot in spots[:10]])
    assert np.sort(np.linalg.norm(places - places[:, None], axis=2))[:, 1].min() >= 25


def test_the_input_hash_follows_the_files_but_not_the_seed(throng):
    scenario = room(groups=[{"positions": "seats.csv"}], time={"limit": 0.1})
    throng.write("x,y\n2,2\n", "seats.csv")
    first = throng.run(scenario).summary["input_hash"]
    assert (
        throng.run(scenario, settings={"seed": 5, "output.fps": 0}).summary["input_hash"] == first
    )
    throng.write("x,y\n2,3\n", "seats.csv")
    assert throng.run(scenario).summary["input_hash"] != first
