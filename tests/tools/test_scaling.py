"""throng-scaling: on rows whose answers are known, and on the program."""

import csv
import random
import shlex

import pytest

from throng_tools.scaling.command import main
from throng_tools.scaling.projection import Target, project
from throng_tools.scaling.rows import NUMBERS, TEXTS, TIMES, read_rows
from throng_tools.scaling.series import find_series


def row(people, ranks, step_ms, **changes):
    texts = {"model": "orca", "backend": "cpu", "simd": "avx2", "state_hash": f"h{people}"}
    times = {"step_ms": step_ms, "avoid_ms": step_ms, "person_step_ns": 1e6 * step_ms / people}
    sizes = {"people": people, "ranks": ranks, "time_step": 0.1, "oversubscribed": 0}
    return (
        dict.fromkeys([*TEXTS, *NUMBERS, *TIMES, "imbalance"], 1) | texts | times | sizes | changes
    )


def write(path, rows):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    return path


def read(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def refusal(capsys, *arguments, status=2):
    with pytest.raises(SystemExit) as ending:
        main([*map(str, arguments)])
    assert ending.value.code == status
    return capsys.readouterr().err


def test_speedups_are_of_timed_runs_only(tmp_path, capsys):
    odd = {"settings": "=1+$x^$"}
    rows = [row(800, 1, 8), row(800, 2, 5), row(800, 8, 0.5, oversubscribed=1), row(1600, 2, 10)]
    table = write(tmp_path / "rows.csv", [one | odd for one in rows])
    assert main(["plot", str(table), "-o", str(tmp_path)]) == 0
    columns = "kind", "ranks", "speedup", "efficiency", "step_ms"
    series = read(tmp_path / "scaling.csv")
    assert [tuple(one[name] for name in columns) for one in series] == [
        ("strong", "1", "1.0000", "1.0000", "8"),
        ("strong", "2", "1.6000", "0.8000", "5"),
        ("strong", "8", "", "", ""),
        ("weak", "1", "1.0000", "1.0000", "8"),
        ("weak", "2", "1.6000", "0.8000", "10"),
    ]
    assert series[0]["settings"] == "'=1+$x^$"
    assert "| 8 | counts only |" in capsys.readouterr().out
    assert len(list(tmp_path.glob("*.png"))) == 4
    assert "use --force" in refusal(capsys, "plot", table, "-o", tmp_path)


@pytest.mark.parametrize("seed", range(5))
def test_amdahls_law_comes_out_of_shuffled_repeats(tmp_path, seed):
    chance = random.Random(seed)
    serial = chance.random()
    rows = [
        row(1000, ranks, noise * (serial + (1 - serial) / ranks) * cost, simd=simd)
        for ranks in (1, 2, 4, 8)
        for simd, cost in (("avx2", 3), ("scalar", 9))
        for noise in (chance.uniform(0.1, 1), 1, chance.uniform(1, 9))
    ]
    chance.shuffle(rows)
    series = find_series(read_rows(write(tmp_path / "rows.csv", rows)))
    expected = [1 / (serial + (1 - serial) / ranks) for ranks in (1, 2, 4, 8)]
    assert [[*map(one.speedup, one.rows)] for one in series] == [pytest.approx(expected)] * 2


def test_different_results_are_a_failure(tmp_path, capsys):
    crowded = {"oversubscribed": 1}
    rows = [row(800, 4, 8, **crowded), row(800, 8, 5, state_hash="other", **crowded)]
    assert main(["plot", str(write(tmp_path / "rows.csv", rows)), "-o", str(tmp_path)]) == 1
    assert "h800 on 4, other on 8 ranks" in capsys.readouterr().out


def test_a_projection_by_hand(tmp_path, capsys):
    counts = {"messages_max": 8, "bytes_max": 1e5, "collectives_max": 2, "own_max": 1.1}
    counted = row(64000, 64, 0.001, oversubscribed=1, collective_bytes_max=100, **counts)
    table = write(tmp_path / "rows.csv", [row(2000, 2, 0.5), counted])
    (one,) = project(read_rows(table), Target(1024 * 100000, 1024, 1e-5, 1e8))
    assert one.computing == pytest.approx(500e-9 * 100000 * 1.1)
    assert one.messages == pytest.approx(8 * 1e-5 + 1e6 / 1e8)
    assert one.collectives == pytest.approx(10 * (2 * 1e-5 + 100 / 1e8))
    flags = ["--people", "102400000", "--latency", "10", "--bandwidth", "0.1"]
    assert main(["project", str(table), *flags]) == 0
    printed = capsys.readouterr().out
    assert printed.startswith("A projection, not a measurement")
    assert "| 55.00 | 10.08 | 0.21 | 65.29 | 1.53 |" in printed
    assert "not oversubscribed" in refusal(capsys, "project", write(table, [counted]))


def test_counts_that_a_spreadsheet_saved_again_are_still_used(tmp_path):
    counted = row(64000, 64, 1, oversubscribed=1, threads="1.0", backend="CPU", model="Orca")
    table = write(tmp_path / "rows.csv", [row(2000, 2, 0.5), counted])
    (one,) = project(read_rows(table), Target(10**8, 1024, 1e-5, 1e8))
    assert (one.timed.ranks, one.counted.ranks) == (2, 64)


def test_a_projection_names_what_it_could_not_use(tmp_path, capsys):
    plain = {"scenario": "", "settings": ""}
    unused = [row(64000, 64, 1, oversubscribed=1, threads=4), row(2000, 1, 1, model="rvo")]
    table = write(tmp_path / "rows.csv", [one | plain for one in [row(2000, 2, 0.5), *unused]])
    (tmp_path / "empty.csv").touch()
    assert main(["project", str(table), str(tmp_path / "empty.csv")]) == 0
    assert capsys.readouterr().err.splitlines() == [
        f"throng-scaling: {tmp_path / 'empty.csv'} has no rows",
        "Left out: orca with --threads 4 on cpu, which has no timed run.",
        "Left out: rvo with --threads 1 on cpu, which has no run on several ranks.",
    ]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("step_ms", "step", "rows.csv:1: there is no column 'step_ms'"),
        (",800,2,", ",800,two,", "rows.csv:3: 'two' under 'ranks'"),
        (",avx2", "", "rows.csv:2: this row has"),
    ],
)
def test_a_damaged_table_is_refused(tmp_path, capsys, old, new, cause):
    table = write(tmp_path / "rows.csv", [row(800, 1, 8), row(800, 2, 5)])
    table.write_text(table.read_text().replace(old, new))
    assert cause in refusal(capsys, "plot", table, "-o", tmp_path)


def test_a_sweep_runs_each_point_once_and_goes_on(program, tmp_path, capsys):
    log = tmp_path / "launches"
    script = f'echo "$0" >> {shlex.quote(str(log))}; exec mpirun --oversubscribe -n "$0" "$@"'
    sweep = ["run", "-o", tmp_path, "--throng", program, "--model", "rvo", "--steps", 2]
    sweep += ["--people", 400, "--people-per-rank", 200]
    sweep += ["--launcher", shlex.join(["sh", "-c", script, "{ranks}"])]
    assert main([*map(str, sweep), "--ranks", "2"]) == 0
    assert main([*map(str, sweep), "--ranks", "1", "2"]) == 0
    assert log.read_text().split() == ["2", "1", "1"]
    points = [(one["kind"], one["people"], one["ranks"]) for one in read(tmp_path / "scaling.csv")]
    assert points == [
        ("strong", "400", "1"),
        ("strong", "400", "2"),
        ("weak", "200", "1"),
        ("weak", "400", "2"),
    ]
    assert "{ranks}" in refusal(capsys, *sweep, "--launcher", "srun")
    alone = [*sweep, "--ranks", 3, "--launcher", "env RANKS={ranks}"]
    assert "no new row of 3 ranks" in refusal(capsys, *alone, status=1)


def test_a_sweep_keeps_what_is_not_its_own(program, tmp_path, capsys):
    (tmp_path / "bench.csv").write_text("mine\n")
    assert "bench.csv:1" in refusal(capsys, "run", "-o", tmp_path, "--throng", program, "--force")
    assert (tmp_path / "bench.csv").read_text() == "mine\n"
