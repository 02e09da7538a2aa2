"""Stopping, resuming, and what can go wrong in between."""

import json
import random
import shutil
import signal
import struct
import zlib

import h5py
import pytest

from harness import Throng, command_line, execute, room
from running import Running, send
from small_disk import on_small_disk
from test_same_bits import assert_same

NEWEST, OLDER = "checkpoint.throng", "checkpoint-before.throng"
ROOM = room(60, grid={"tile": 3}, output={"fps": 20})


def contents(directory):
    return {path.name: path.read_bytes() for path in directory.iterdir()}


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    """An unbroken run, and the directory of one with checkpoints at 4 and 9 s."""
    throng = Throng(tmp_path_factory.mktemp("room"))
    first = throng.run(ROOM, "--stop-at", 4).expect(4)
    throng.resume(first.directory, "--stop-at", 9, ranks=2).expect(4)
    return throng.run(ROOM).expect(0), first.directory


@pytest.fixture
def reference(runs):
    return runs[0]


@pytest.fixture
def stopped(throng, runs):
    return shutil.copytree(runs[1], throng.folder / "stopped")


def test_a_stopped_run_shows_all_up_to_there_and_no_summary(stopped, reference):
    streams = {"areas.csv", "flows.csv", "inside.csv", "trajectory.h5"}
    assert set(contents(stopped)) == {NEWEST, OLDER, *streams}
    with h5py.File(stopped / "trajectory.h5") as file:
        rows = file["trajectory"][:]
    assert rows.tobytes() == reference.trajectory[reference.trajectory["frame"] <= 180].tobytes()


def test_the_costs_of_all_sittings_add_up(throng, stopped, reference):
    result = throng.resume(stopped, "--checkpoint-every", 0.001)
    assert_same(result, reference)
    assert (result.summary["resumes"], reference.summary["resumes"]) == (2, 0)
    times = result.summary["wall_time"]
    assert (
        times["phases"]["checkpoint"] > 0 == reference.summary["wall_time"]["phases"]["checkpoint"]
    )
    assert sum(times["phases"].values()) <= times["stepping"] < times["total"]


def endless():
    scenario = room(grid={"tile": 3}, time={"limit": 1e6, "step": 0.01}, output={"fps": 0})
    scenario["groups"][0]["delay"] = 80000
    return scenario


@pytest.mark.parametrize(("ranks", "to"), [(1, "launcher"), (3, "launcher"), (3, "one rank")])
def test_sigusr1_stops_at_a_checkpoint(throng, ranks, to):
    with Running(throng, "run", throng.write(endless()), "-o", "it's", ranks=ranks) as running:
        running.wait_for_steps()
        send(signal.SIGUSR1, [running.process.pid if to == "launcher" else running.rank_ids()[-1]])
        result = running.end().expect(4)
    assert "throng resume 'it'\\''s'" in result.stdout
    assert "which is of the start" not in throng.resume("it's", "--stop-at", 0.01).expect(4).stdout


def test_wall_time_stops_a_run_and_even_the_shortest_takes_a_step(throng):
    first = throng.run(endless(), "--wall-time", "0.001s", ranks=2).expect(4)
    throng.resume(first.directory, "--wall-time", "0:01").expect(4)
    short = throng.run(room(time={"limit": 0.3}), "--wall-time", 0.001)
    statuses = [throng.resume(short.directory, "--wall-time", 0.001).status for _ in range(2)]
    assert [short.status, *statuses] == [4, 4, 3]


def test_a_running_run_is_not_resumed(throng):
    flags = ["-o", "out", "--checkpoint-every", 0.01]
    with Running(throng, "run", throng.write(endless()), *flags) as running:
        assert running.wait_until((throng.folder / "out" / OLDER).exists)
        assert "another run" in throng.resume("out").expect(2).message


def flip(data, place):
    return data[:place] + bytes([data[place] ^ 16]) + data[place + 1 :]


def damages(data):
    """Each part of the header, a block, the table of blocks, and what disks and copies do."""
    chance = random.Random(1)
    places = [0, 24, 32, 47, 60, len(data) - 1, len(data) - 12, chance.randrange(len(data))]
    return [*(flip(data, place) for place in places), b"", data[:-1], bytes(len(data))]


@pytest.mark.parametrize("number", range(11))
def test_a_damaged_checkpoint_falls_back_and_says_so(throng, stopped, reference, number):
    (stopped / NEWEST).write_bytes(damages((stopped / NEWEST).read_bytes())[number])
    result = throng.resume(stopped, ranks=3 if number == 7 else 1)
    assert_same(result, reference)
    assert f"{NEWEST} is damaged" in result.stdout
    assert f"Resuming from {stopped / OLDER}" in result.stdout


def test_a_damaged_checkpoint_never_takes_the_place_of_the_sound_one(throng, stopped):
    older = (stopped / OLDER).read_bytes()
    (stopped / NEWEST).write_bytes(b"rubble")
    throng.resume(stopped, "--stop-at", 6).expect(4)
    assert (stopped / OLDER).read_bytes() == older
    assert "is damaged" not in throng.resume(stopped).expect(0).stdout


def test_the_checkpoint_of_the_start_is_the_first_fallback(throng, reference):
    first = throng.run(ROOM, "--stop-at", 4).expect(4)
    (first.directory / NEWEST).unlink()
    result = throng.resume(first.directory, ranks=2)
    assert_same(result, reference)
    assert "of the start" in result.stdout


def assert_refused(throng, directory, words):
    before = contents(directory)
    assert words in throng.resume(directory).expect(2).message
    assert contents(directory) == before


def test_two_damaged_checkpoints_are_refused(throng, stopped):
    for name in NEWEST, OLDER:
        (stopped / name).write_bytes(flip((stopped / name).read_bytes(), 5000))
    assert_refused(throng, stopped, f"{OLDER} is damaged")
    (stopped / NEWEST).write_bytes(b"")
    throng.run(ROOM, "--force", directory=stopped).expect(0)


def test_a_checkpoint_counts_for_more_than_a_summary(throng, stopped, reference):
    shutil.copy(reference.directory / "summary.json", stopped)
    assert_same(throng.resume(stopped), reference)


def test_a_run_with_little_time_left_can_be_resumed_at_its_very_end(throng):
    """The limit on a file's size breaks it off at the maps."""
    scenario = room(output={"fps": 0}, time={"limit": 4})
    scenario["sources"] = [{"area": {"box": [7, 1, 8, 2]}, "rate": 9, "end": 8}]
    command = command_line(["run", throng.write(scenario), "-o", "out", "--wall-time", 29])
    limited = ["prlimit", "--fsize=60000", *command]
    assert "maps.h5" in execute(limited, cwd=throng.folder).expect(1).message
    result = throng.resume("out", ranks=2)
    assert_same(result, throng.run(scenario).expect(3))
    assert "0:04 simulated" in result.stdout.splitlines()[2]


def test_a_newer_format_is_not_taken_for_damage(throng, stopped):
    data = (stopped / NEWEST).read_bytes()
    start = data[:24] + struct.pack("<I", 99)
    (stopped / NEWEST).write_bytes(start + struct.pack("<I", zlib.crc32(start)) + data[32:])
    assert_refused(throng, stopped, "has format 99")


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("flows.csv", None),
        ("flows.csv", lambda data: data.replace(b"east", b"west")),
        ("trajectory.h5", None),
        ("trajectory.h5", lambda data: data[:-1]),
        ("trajectory.h5", lambda data: bytes(len(data))),
    ],
)
def test_files_that_have_changed_are_refused(throng, stopped, name, change):
    (stopped / "inside.csv").write_bytes((stopped / "inside.csv").read_bytes() + b"9.5,1,0,59\n")
    data = (stopped / name).read_bytes()
    (stopped / name).unlink()
    if change:
        (stopped / name).write_bytes(change(data))
    assert_refused(throng, stopped, f"{name}: is missing or has changed")


def test_hdf5s_own_structures_may_be_rubble(throng):
    """With chunks enough for an index of several nodes. A kill can tear any of them."""
    waiting = room(100, time={"limit": 70}, output={"fps": 100})
    waiting["groups"][0]["delay"] = 67
    first = throng.run(waiting, "--stop-at", 68).expect(4)
    path = first.directory / "trajectory.h5"
    data = path.read_bytes()
    assert data.count(b"TREE\1") > 2
    path.write_bytes(bytes(2000) + data[2000:].replace(b"TREE\1", b"torn\1") + b"more")
    assert_same(throng.resume(first.directory), throng.run(waiting).expect(3))


def test_a_checkpoint_needs_none_of_the_scenarios_files(throng):
    plans = throng.folder / "plans"
    (plans / "files").mkdir(parents=True)
    (plans / "files" / "hall.wkt").write_text("POLYGON ((0 0, 10 0, 10 6, 0 6, 0 0))")
    (plans / "who.csv").write_text("x,y\n1,1\n2,3\n4,5\n", encoding="utf-16")
    with (plans / "files" / "hall.wkt").open("a") as file:
        file.write("\n" * 2_000_000)  # so much is not kept in memory
    scenario = room(floors=[{"walkable": "files\\hall.wkt"}], groups=[{"positions": "who.csv"}])
    path = throng.write(scenario, "plans/hall.yaml")
    reference = throng.run(path, settings={"seed": 7}).expect(0)
    first = throng.run(path, "--stop-at", 2, settings={"seed": 7}).expect(4)
    shutil.rmtree(plans)
    result = throng.resume(first.directory.rename(throng.folder / "moved"), ranks=2)
    assert_same(result, reference)
    assert result.summary["scenario"] == reference.summary["scenario"]


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_full_disk_gives_status_1_and_leaves_the_last_checkpoint_good(throng, ranks):
    scenario = room(60, grid={"tile": 3}, output={"fps": 0})
    first = throng.run(scenario, "--stop-at", 4, directory="kept").expect(4)
    before = contents(first.directory)
    script = 'cp -r kept disk/out; "$@"; status=$?; cp -r disk/out after; exit $status'
    command = command_line(["resume", "disk/out", "--checkpoint-every", 1e-6], ranks)
    kilobytes = 16 + len(before[NEWEST]) * 7 // 4 // 1024
    result = on_small_disk(throng, kilobytes, ["sh", "-c", script, "sh", *command]).expect(1)
    assert f"{NEWEST}.part: No space left on device" in result.message
    after = contents(throng.folder / "after")
    assert (after.keys(), after[NEWEST]) == (before.keys(), before[NEWEST])
    assert_same(throng.resume("after"), throng.run(scenario).expect(0))


def test_what_cannot_or_need_not_be_resumed(throng, stopped):
    assert "no such directory" in throng.resume("absent").expect(2).message
    assert not (throng.folder / "absent").exists()
    assert "no checkpoint" in throng.resume(".").expect(2).message
    assert "throng resume" in throng.run(ROOM, directory=stopped).expect(2).message
    throng.run(ROOM, "--force", settings={"time.limit": 1}, directory=stopped).expect(3)
    before = contents(stopped)
    assert not {NEWEST, OLDER} & set(before)
    assert "ended already" in throng.resume(stopped, ranks=2).expect(3).stdout
    assert contents(stopped) == before


def test_a_users_files_survive_a_resume(throng, stopped):
    (stopped / "report.html").write_text("mine")
    (stopped / "people.csv").write_text("mine")
    assert_refused(throng, stopped, "people.csv: Throng needs this name")
    (stopped / "people.csv").unlink()
    throng.resume(stopped).expect(0)
    assert (stopped / "report.html").read_text() == "mine"
    (stopped / "report.html").rename(stopped / "report.html.part")
    assert "report.html.part" in throng.command("report", stopped).expect(2).message
    assert (stopped / "report.html.part").read_text() == "mine"


def test_a_study_stops_and_goes_on(throng):
    throng.write(room(time={"limit": 0.3}))
    study = throng.write({"scenario": "scenario.yaml", "seeds": 2}, "study.yaml")
    throng.command("study", study, "-o", "whole").expect(3)
    command = ["study", study, "-o", "broken", "--wall-time", 0.001]
    assert [throng.command(*command).status for _ in range(6)] == [4, 4, 4, 4, 4, 3]
    whole, broken = (throng.folder / name / "runs.csv" for name in ("whole", "broken"))
    assert broken.read_text() == whole.read_text()


@pytest.mark.parametrize("change", ["scenario", "files"])
def test_a_study_starts_anew_what_it_cannot_resume(throng, change):
    throng.write(room())
    study = throng.write({"scenario": "scenario.yaml", "seeds": 1}, "study.yaml")
    throng.command("study", study, "-o", "out", "--wall-time", 0.001).expect(4)
    if change == "scenario":
        throng.write(room(5))
    else:
        next((throng.folder / "out").rglob("flows.csv")).unlink()
    assert "(started anew: " in throng.command("study", study, "-o", "out").expect(0).stdout
    (path,) = (throng.folder / "out").rglob("summary.json")
    summary = json.loads(path.read_text())
    assert (summary["people"], summary["resumes"]) == (5 if change == "scenario" else 20, 0)
