"""`throng bench`: its counts against Open MPI's own, its end against a run's, and its CSV file."""

import math
import os
import re
from collections import Counter

import pytest

from harness import command_line, environment, execute, read_csv, room
from scenes import MODELS, long, slow

TCP = {"OMPI_MCA_btl": "tcp,self", "OMPI_MCA_btl_tcp_if_include": "lo"}
TIMES = ["startup_s", "step_ms", "person_step_ns", "times_real_time", "avoid_ms", "exchange_ms"]


def bench(throng, *flags, ranks=1, before=(), **variables):
    """The row that it adds, with what it prints. `before` stands before the whole command."""
    arguments = ["bench", "--threads", 1, "--csv", "bench.csv", *flags]
    command = [*before, *command_line(arguments, ranks)]
    result = execute(command, env=environment(**variables), cwd=throng.folder, timeout=600).expect(
        0
    )
    return read_csv(throng.folder / "bench.csv")[-1] | {"printed": result.stdout}


def watched(throng, steps, ranks):
    """The totals over the steps and ranks: by its own count, and by Open MPI's since the start."""
    row = bench(
        throng,
        *["--people", 1500, "--model", "continuum-lookahead", "--warm-up", 0, "--steps", steps],
        *["--rebalance", "off"],
        ranks=ranks,
        OMPI_MCA_pml="ob1,monitoring",
        OMPI_MCA_pml_monitoring_enable="2",
        OMPI_MCA_pml_monitoring_enable_output="3",
        OMPI_MCA_pml_monitoring_filename=str(throng.folder / "seen"),
    )
    text = "".join(path.read_text() for path in throng.folder.glob("seen.*.prof"))
    seen = Counter()
    for size, count in re.findall(r"^E\t.*\t(\d+) bytes\t(\d+) msgs", text, re.MULTILINE):
        seen.update(messages=int(count), bytes=int(size))
    # It counts a collective's buffer once for each other rank.
    for size, count in re.findall(r"^A2A\t.*\t(\d+) bytes\t(\d+) msgs", text, re.MULTILINE):
        seen.update(collectives=int(count), collective_bytes=int(size) // (ranks - 1))
    return Counter({name: round(float(row[f"{name}_mean"]) * steps * ranks) for name in seen}), seen


@pytest.mark.slow
def test_the_counts_are_those_that_open_mpi_sees(throng):
    (own_short, seen_short), (own, seen) = (watched(throng, steps, 3) for steps in (2, 14))
    assert len(seen - seen_short) == 4
    assert own - own_short == seen - seen_short


def test_a_crowd_that_stands_sends_its_halo_once_a_step(throng):
    waiting = room(300, floors=[{"walkable": {"box": [0, 0, 60, 6]}}])
    waiting["groups"][0] |= {"area": {"box": [0, 0, 60, 6]}, "delay": 100}
    row = bench(throng, throng.write(waiting), "--steps", 5, "--warm-up", 1, ranks=2)
    assert row["messages_max"] == row["peers_max"] == row["collectives_max"] == "1"
    assert row["own_mean"] == "150"
    words_a_person = float(row["bytes_mean"]) / float(row["halo_mean"]) / 4
    assert words_a_person.is_integer()
    assert 8 < words_a_person < 32


def test_it_takes_the_steps_of_a_run_and_writes_nothing_else(throng):
    row = bench(throng, throng.write(room(60)), "--set", "seed=5", "--warm-up", 3, "--steps", 37)
    assert sorted(path.name for path in throng.folder.iterdir()) == ["bench.csv", "scenario.yaml"]
    run = throng.run(room(60), settings={"seed": 5, "time.limit": 4}).expect(3)
    assert run.summary["evacuated"] > 0
    assert row["state_hash"] == run.summary["state_hash"]
    assert row["state_hash"] in row["printed"]
    assert (row["people"], row["steps"], row["settings"]) == ("60", "37", "seed=5")

    step, phases = float(row["step_ms"]), run.summary["wall_time"]["phases"]
    assert 0 < sum(float(row[f"{phase}_ms"]) for phase in phases) <= step * 1.001
    assert float(row["times_real_time"]) == pytest.approx(100 / step, rel=1e-3)
    inside = (run.summary["agent_steps"] - 3 * 60) / 37
    assert float(row["person_step_ns"]) == pytest.approx(1e6 * step / inside, rel=1e-3)


def test_repartitions_are_counted_and_change_nothing(throng):
    flags = ["--people", 3000, "--warm-up", 0, "--steps", 8, "--rebalance"]
    still, moving = (bench(throng, *flags, when, ranks=3) for when in ("off", 2))
    assert (still["repartitions"], still["rebalance"], moving["rebalance"]) == ("0", "off", "2")
    assert 0 < int(moving["repartitions"]) <= 4
    assert float(moving["collective_bytes_mean"]) > float(still["collective_bytes_mean"])
    assert 1 <= float(still["imbalance"]) <= 3
    assert moving["state_hash"] == still["state_hash"]


def test_the_built_in_site_grows_with_its_crowd(throng):
    row = bench(throng, "--people", 20000, "--steps", 1, "--warm-up", 0)
    assert "20,000 people, 1 floor, 4 exits" in row["printed"]
    assert int(row["tiles"]) == (2 * math.ceil(math.sqrt(20000 / 2) / 2 / 8)) ** 2


def test_it_ends_when_the_site_is_empty(throng):
    assert 0 < int(bench(throng, "--people", 1, "--warm-up", 0, "--steps", 9999)["steps"]) < 9999


@pytest.mark.parametrize(("ranks", "threads"), [(2, 1), (1, 2)])
def test_an_oversubscribed_run_gives_no_time(throng, ranks, threads):
    one_cpu = ["taskset", "-c", str(min(os.sched_getaffinity(0)))]
    flags = ["--people", 200, "--steps", 2, "--threads", threads]
    row = bench(throng, *flags, ranks=ranks, before=one_cpu)
    assert row["oversubscribed"] == "1"
    assert {row[column] for column in TIMES} == {""}
    assert "Counts only" in row["printed"]
    assert "real time" not in row["printed"]


def test_rows_are_added_to_a_file_that_a_spreadsheet_saved(throng):
    path = throng.folder / "bench.csv"
    scenario = throng.write(room(), name='=a,"b".yaml').name
    bench(throng, scenario, "--steps", 1)
    saved = b"\xef\xbb\xbf" + path.read_bytes().rstrip().replace(b"\n", b"\r\n")
    path.write_bytes(saved)
    bench(throng, scenario, "--steps", 2)
    assert path.read_bytes().startswith(saved)
    rows = [(row["scenario"], row["steps"]) for row in read_csv(path)]
    assert rows == [(f"'{scenario}", "1"), (f"'{scenario}", "2")]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--csv", "notes.csv"], "notes.csv:1: these are not the columns"),
        (["--csv", "nowhere/bench.csv"], "nowhere/bench.csv: cannot be written"),
        (["--model", "orcs"], "did you mean 'orca'"),
        (["notes.csv", "--people", 5], "--people sizes the built-in site"),
        (["--people", 0], "--people takes a whole number from 1 to 128000000"),
        (["--people", 1, "--warm-up", 9999], "nobody is left"),
        (["--people", 99, "--set", "groups.crowd.radius=1"], "the built-in site:2: "),
    ],
)
def test_bad_input_is_refused(throng, flags, cause):
    notes = throng.write("my,notes\n", name="notes.csv")
    assert cause in throng.command("bench", *flags).expect(2).message
    assert list(throng.folder.iterdir()) == [notes]
    assert notes.read_text() == "my,notes\n"


@pytest.mark.parametrize("ranks", [slow(3), long(64)])
def test_tcp_on_loopback_gives_the_same_bits(throng, ranks):
    flags = ["--people", 20000, "--model", "continuum-lookahead", "--steps", 5]
    alone = bench(throng, *flags)
    assert bench(throng, *flags, ranks=ranks, **TCP)["state_hash"] == alone["state_hash"]


@pytest.mark.parametrize("model", [long(model) for model in MODELS])
def test_64_ranks_give_the_same_bits_and_talk_only_to_neighbours(throng, model):
    flags = ["--people", 128000, "--model", model, "--steps", 15]
    alone, many = bench(throng, *flags), bench(throng, *flags, ranks=64)
    assert many["state_hash"] == alone["state_hash"]
    assert float(many["peers_max"]) <= 16
    assert float(many["own_mean"]) == pytest.approx(float(alone["own_mean"]) / 64)


@pytest.mark.slow
@pytest.mark.long
def test_64_ranks_write_the_same_results(throng):
    hall = {"box": [0, 0, 150, 150]}
    scenario = room(floors=[{"walkable": hall}], groups=[{"area": hall, "density": 2.5}])
    scenario |= {"exits": [{"line": [[0, 70], [0, 80]]}], "time": {"limit": 8}}
    alone, many = (throng.run(scenario, ranks=ranks).expect(3) for ranks in (1, 64))
    assert many.summary["worst_spots"] == alone.summary["worst_spots"] != []
    assert many.people == alone.people
    assert many.trajectory.tobytes() == alone.trajectory.tobytes()
    assert many.cells.tolist() == alone.cells.tolist()
