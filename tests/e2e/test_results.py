"""The result files: what they say, what --force may delete, and a disk that fills up."""

import re
import shutil
import subprocess
import time
from collections import Counter

import h5py
import numpy as np
import pytest
import shapely

from harness import TIMEOUT, command_line, environment, only, room
from small_disk import on_small_disk

STREAMS = ["areas.csv", "flows.csv", "inside.csv", "trajectory.h5"]  # written as the run goes
FILES = sorted([*STREAMS, "maps.h5", "people.csv", "report.html", "summary.json"])


def two_floors():
    """Thirty people walk from a gallery through a hall to its west door; one has a goal."""
    return {
        "floors": [
            {"name": "hall", "walkable": {"box": [100, 50, 130, 56]}},
            {"name": "gallery", "elevation": 3.5, "walkable": {"box": [130, 50, 150, 56]}},
        ],
        "links": [{"name": "step", "between": ["gallery", "hall"], "line": [[130, 50], [130, 56]]}],
        "exits": [{"name": "west", "floor": "hall", "line": [[100, 52], [100, 54]]}],
        "groups": [
            {"name": "fans", "floor": "gallery", "area": {"box": [131, 51, 149, 55]}, "count": 30},
            {"name": "steward", "floor": "hall", "positions": "steward.csv", "speed": 1},
        ],
        "measure": {
            "lines": [{"name": "middle", "floor": "hall", "line": [[115, 50], [115, 56]]}],
            "areas": [{"name": "east", "floor": "hall", "area": {"box": [120, 40, 130, 60]}}],
        },
        "output": {"fps": 2},
    }


@pytest.fixture
def site(throng):
    (throng.folder / "steward.csv").write_text("x,y,goal_x,goal_y,delay\n102,51,108,51,2\n")
    return two_floors()


def contents(directory):
    return {path.name: path.read_bytes() for path in directory.iterdir()}


def test_the_summary_has_every_field(throng, site):
    result = throng.run(site).expect(0)
    summary = result.summary
    assert sorted(contents(result.directory)) == FILES
    assert summary["version"] == 1
    assert f"throng {summary['throng_version']}\n" == throng.command("--version").stdout
    assert (summary["people"], summary["evacuated"], summary["inside"]) == (31, 31, 0)
    last = max(float(person["exit_time"]) for person in result.people)
    assert summary["evacuation_time"] == pytest.approx(last, abs=1e-5)
    step = summary["scenario"]["time"]["step"]
    assert summary["simulated_time"] == pytest.approx(summary["steps"] * step)
    time_inside = sum(float(person["exit_time"]) for person in result.people)
    assert summary["agent_steps"] == pytest.approx(time_inside / step, abs=31)
    assert 0 <= summary["max_overlap"] < 0.1
    assert re.fullmatch("[0-9a-f]{16}", summary["state_hash"])
    assert only(summary["floors"], "inside") == {"hall": {"inside": 0}, "gallery": {"inside": 0}}
    assert summary["first_inside"] == []
    assert only(summary["exits"], "count") == {"west": {"count": 30}}
    both = "count", "forward", "backward"
    assert only(summary["links"], *both) == {"step": {"count": 30, "forward": 30, "backward": 0}}
    assert only(summary["lines"], *both) == {"middle": {"count": 30, "forward": 0, "backward": 30}}
    assert (summary["ranks"], summary["threads"]) == (1, 1)
    assert 0 < summary["grid_memory"] < summary["peak_memory"]
    times = summary["wall_time"]
    assert times["total"] >= times["setup"] + times["stepping"] - 1e-5
    assert 0 < sum(times["phases"].values()) <= times["total"]


def test_the_files_tell_one_story(throng, site):
    result = throng.run(site).expect(0)
    *fans, steward = result.people
    assert [int(person["id"]) for person in result.people] == list(range(1, 32))
    assert {(fan["group"], fan["exit"], fan["floor"]) for fan in fans} == {("fans", "west", "hall")}
    assert all(abs(float(fan["x"]) - 100) < 0.3 and 52 <= float(fan["y"]) <= 54 for fan in fans)
    assert (steward["exit"], steward["speed"], steward["start_time"]) == ("goal", "1", "2")
    assert float(steward["distance"]) == pytest.approx(5.5, abs=0.15)

    for row in (row for row in result.flows if row["kind"] == "exit"):
        gone = sum(float(fan["exit_time"]) <= float(row["time"]) for fan in fans)
        assert (int(row["count"]), int(row["forward"]), row["backward"]) == (gone, gone, "0")
    final = {row["name"]: (row["kind"], row["count"]) for row in result.flows[-3:]}
    assert final == {"west": ("exit", "30"), "step": ("link", "30"), "middle": ("line", "30")}

    # Only 60 of the area's 200 m² are on the floor.
    assert max(int(row["count"]) for row in result.areas) > 5
    for row in result.areas:
        assert float(row["density"]) == pytest.approx(int(row["count"]) / 60, abs=1e-4)
        assert (row["speed"] == "") == (row["count"] == "0")

    rows = result.trajectory
    for person in result.people:
        frames = rows["frame"][rows["id"] == int(person["id"])]
        assert list(frames) == list(range(len(frames)))
        assert frames[-1] / 2 == pytest.approx(float(person["exit_time"]), abs=0.5 + 1e-6)


def test_the_trajectory_describes_its_floors(throng, site):
    result = throng.run(site).expect(0)
    with h5py.File(result.directory / "trajectory.h5") as file:
        assert (file.attrs["version"], file["trajectory"].attrs["fps"]) == (1, 2)
        floors = [dict(file["floors"][number].attrs) for number in ("0", "1")]
        assert file.attrs["wkt_geometry"] == floors[0]["wkt_geometry"]
    for number, (floor, given) in enumerate(zip(floors, site["floors"], strict=True)):
        outline = shapely.from_wkt(floor["wkt_geometry"])
        assert (floor["name"], floor["elevation"]) == (given["name"], given.get("elevation", 0))
        assert outline.equals(shapely.box(*given["walkable"]["box"]))
        rows = result.trajectory[result.trajectory["floor"] == number]
        assert set(rows["z"]) == {floor["elevation"]}
        assert shapely.intersects_xy(outline, rows["x"], rows["y"]).all()


def test_a_time_limit_leaves_the_same_account_of_who_is_where_on_any_ranks(throng, site):
    one, three = (throng.run(site, settings={"time.limit": 10}, ranks=n).expect(3) for n in (1, 3))
    for name in ("people.csv", "flows.csv", "areas.csv"):
        assert (one.directory / name).read_bytes() == (three.directory / name).read_bytes()
    assert np.array_equal(one.trajectory, three.trajectory)

    left = [person for person in three.people if person["exit"] == ""]
    summary = three.summary
    assert (summary["inside"], summary["evacuation_time"]) == (30, None)
    assert [person["exit_time"] for person in left] == [""] * 30
    by_floor = {name: floor["inside"] for name, floor in summary["floors"].items()}
    assert by_floor == Counter(person["floor"] for person in left)
    last_frame = three.trajectory[three.trajectory["frame"] == 20]
    places = [(float(person["x"]), float(person["y"])) for person in left]
    assert np.allclose(places, last_frame[["x", "y"]].tolist(), rtol=0, atol=1e-4)
    first = summary["first_inside"]
    assert [person["id"] for person in first] == list(range(1, 11))
    assert np.allclose([(p["x"], p["y"]) for p in first], places[:10], rtol=0, atol=1e-4)


def test_names_stay_text(throng):
    scenario = room()
    scenario["floors"][0]["name"] = "-1"
    scenario["groups"][0]["name"] = 'Süd, "A/B"'
    scenario["exits"][0]["name"] = "=1+1"
    result = throng.run(scenario).expect(0)
    person = result.people[0]
    assert (person["floor"], person["group"], person["exit"]) == ("'-1", 'Süd, "A/B"', "'=1+1")
    assert result.flows[0]["name"] == "'=1+1"
    assert only(result.summary["exits"], "count") == {"=1+1": {"count": 20}}


def test_a_directory_may_be_nested_linked_and_hold_a_colon(throng):
    (throng.folder / "scratch").mkdir()
    (throng.folder / "link").symlink_to("scratch")
    result = throng.run(room(), directory="link/study/12:30 a", ranks=2).expect(0)
    assert sorted(contents(throng.folder / "scratch/study/12:30 a")) == FILES
    assert len(set(result.trajectory["id"])) == 20


def test_results_are_replaced_only_with_force_and_by_a_valid_scenario(throng):
    out = throng.run(room(), directory="out").expect(0).directory
    (out / "notes.txt").write_text("mine")
    (out / "report.html").write_text("mine too")
    before = contents(out)
    assert "--force" in throng.run(room(5), directory="out", ranks=3).expect(2).message
    throng.run(room(5000), "--force", directory="out").expect(2)  # they do not fit in the room
    assert contents(out) == before

    result = throng.run(room(5, output={"fps": 0}), "--force", directory="out").expect(0)
    assert len(result.people) == 5
    after = contents(out)
    assert set(before) - set(after) == {"trajectory.h5"}
    assert (after["notes.txt"], after["report.html"]) == (b"mine", b"mine too")


def test_a_run_goes_without_the_files_whose_names_a_user_has_taken(throng):
    out = throng.folder / "out"
    out.mkdir()
    theirs = {"maps.h5": b"my maps", "inside.csv": b"name\nAda\n"}
    for name, data in theirs.items():
        (out / name).write_bytes(data)
    result = throng.run(room(), directory="out", ranks=2).expect(0)
    assert all(f"The {name} there is not Throng's" in result.stdout for name in theirs)
    assert contents(out).items() >= theirs.items()
    assert sorted(contents(out)) == FILES


def test_force_clears_a_half_finished_run(throng):
    out = throng.run(room(), directory="out").expect(0).directory
    (out / "summary.json").rename(out / "summary.json.part")
    for name in ("summary.json.part", "people.csv", "trajectory.h5"):
        data = (out / name).read_bytes()
        (out / name).write_bytes(data[: len(data) // 2])
    throng.run(room(), directory="out").expect(2)
    throng.run(room(), "--force", directory="out").expect(0)
    assert sorted(contents(out)) == FILES


def test_a_run_keeps_its_directory_to_itself_until_it_is_killed(throng):
    waiting = room(time={"limit": 1e6, "step": 0.01}, output={"fps": 100})
    waiting["groups"][0]["delay"] = 80000
    command = command_line(["run", throng.write(waiting, "long.yaml"), "-o", "out", "--threads", 1])
    trajectory = throng.folder / "out" / "trajectory.h5"
    deadline = time.monotonic() + TIMEOUT
    with subprocess.Popen(command, cwd=throng.folder, env=environment()) as process:
        try:
            while not (trajectory.exists() and trajectory.stat().st_size > 200_000):
                assert process.poll() is None
                assert time.monotonic() < deadline
                time.sleep(0.05)
            second = throng.run(room(), "--force", directory="out")
        finally:
            process.kill()
    assert "another run" in second.expect(2).message
    assert sorted(contents(trajectory.parent)) == sorted([*STREAMS, "checkpoint.throng"])
    throng.run(room(), "--force", directory="out").expect(0)
    assert sorted(contents(trajectory.parent)) == FILES


def test_force_keeps_a_users_file_that_has_one_of_our_names(throng):
    ours = throng.run(room()).expect(0).directory
    with h5py.File(throng.folder / "measured.h5", "w") as file:
        file["trajectory"] = [1, 2, 3]
    theirs = {
        "people.csv": b"id,group,x,y\n1,staff,2,3\n",
        "summary.json": b'{\n  "version": 1\n}\n',
        "flows.csv": b"",
        "trajectory.h5": (throng.folder / "measured.h5").read_bytes(),
    }
    for name, data in theirs.items():
        out = shutil.copytree(ours, throng.folder / f"with {name}")
        (out / name).write_bytes(data)
        before = contents(out)
        assert f"/{name}: " in throng.run(room(), "--force", directory=out).expect(2).message
        assert contents(out) == before


def test_force_never_follows_or_removes_a_link(throng):
    ours = throng.run(room()).expect(0).directory
    before = contents(ours)
    for target in (ours / "people.csv", throng.folder / "absent"):
        link = throng.folder / f"to {target.name}" / "people.csv"
        link.parent.mkdir()
        link.symlink_to(target)
        throng.run(room(5), "--force", directory=link.parent).expect(2)
        assert link.readlink() == target
    assert contents(ours) == before
    assert not (throng.folder / "absent").exists()


@pytest.mark.parametrize("directory", ["notes", "notes/out"])
def test_a_file_is_no_directory(throng, directory):
    (throng.folder / "notes").write_text("mine")
    assert "a file" in throng.run(room(), "--force", directory=directory).expect(2).message
    assert (throng.folder / "notes").read_text() == "mine"


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize(
    ("kilobytes", "fps", "culprit"),
    [
        (8, 0, "flows.csv"),
        (8, 10, "trajectory.h5"),  # when it is created
        (100, 10, "trajectory.h5"),  # at its first rows
        (400, 100, "trajectory.h5"),  # with rows in it, while the run goes on
        (20, 0, "people.csv"),
        (28, 0, "maps.h5"),  # when it is created
        (52, 0, "maps.h5"),  # at its rows
        (116, 0, "report.html"),
    ],
)
def test_a_full_disk_gives_status_1_and_one_message(throng, ranks, kilobytes, fps, culprit):
    scenario = throng.write(room(90, output={"fps": fps}, time={"limit": 30}))
    command = command_line(["run", scenario, "-o", "disk/out", "--threads", 1], ranks)
    result = on_small_disk(throng, kilobytes, command).expect(1)
    assert re.search(f"disk/out/{culprit}.*: No space left on device", result.message)
    assert "summary.json" not in result.stdout


def test_a_disk_that_fills_at_the_summary_leaves_no_part_of_it(throng):
    """With the larger files' names taken, it is the first that does not fit."""
    scenario = throng.write(room(90, output={"fps": 0}, time={"limit": 30}))
    prepare = 'mkdir disk/out && touch disk/out/maps.h5 disk/out/report.html && exec "$@"'
    command = command_line(["run", scenario, "-o", "disk/out", "--threads", 1])
    result = on_small_disk(throng, 24, ["sh", "-c", prepare, "sh", *command]).expect(1)
    assert re.search("disk/out/summary.json.*: No space left on device", result.message)
    assert "summary.json" not in result.stdout
