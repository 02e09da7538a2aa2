"""The benchmark at toy size: that it is fair and judges rightly, never how fast anything is."""

import csv
import os
import subprocess
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
import shapely
import yaml
from scipy.spatial import KDTree

from throng_tools.benchmark import cases, scale
from throng_tools.benchmark.bench import one_core
from throng_tools.benchmark.command import main
from throng_tools.benchmark.engine import TIME_LIMIT, run_throng
from throng_tools.benchmark.report import Figure, table_row
from throng_tools.benchmark.scenes import RADIUS, Festival, Hall, Headings, Plaza

HALL = Path(__file__).parents[2] / "examples/hall.yaml"
NO_JUPEDSIM = pytest.mark.skipif(not find_spec("jupedsim"), reason="JuPedSim is not installed")


def test_headings_are_a_crowd_of_two_a_square_metre_going_every_way():
    scene = Headings.of(10_000)
    assert len(scene.starts) / np.ptp(scene.starts, axis=0).prod() == pytest.approx(2, rel=0.02)
    assert not KDTree(scene.starts).query_pairs(2 * RADIUS)
    ways = scene.goals - scene.starts
    counts, _ = np.histogram(np.arctan2(*ways.T), bins=8)
    assert counts == pytest.approx(10_000 / 8, rel=0.1)
    assert np.hypot(*ways.T).min() > scene.MAX_SPEED * scene.STEP * scene.STEPS + 1


def test_the_full_hall_is_100_m_wide():
    assert Hall.of(20_000).side == pytest.approx(100, rel=0.01)


def test_the_full_plaza_is_1000_cells_wide():
    assert Plaza(100_000).cells == 1000


def test_the_full_festival_is_walled_dense_and_left_at_the_defaults(tmp_path):
    scenario = yaml.safe_load(Festival(1_000_000, 10).write(tmp_path / "scene").read_text())
    (floor,), (group,) = scenario["floors"], scenario["groups"]
    site = shapely.box(*floor["walkable"]["box"])
    booths = shapely.union_all([shapely.box(*booth["box"]) for booth in floor["obstacles"]])
    gates = shapely.MultiLineString([gate["line"] for gate in scenario["exits"]])
    assert group["count"] / (site - booths).area == pytest.approx(2, rel=0.02)
    assert site.boundary.intersection(gates).length == pytest.approx(site.length / 5)
    assert "model" not in scenario


def test_throng_is_given_the_people_that_the_peer_is(tmp_path):
    scene = Headings.of(100)
    with (scene.write(tmp_path / "scene").parent / "starts.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert [[float(r["x"]), float(r["y"])] for r in rows] == scene.starts.tolist()
    assert [[float(r["goal_x"]), float(r["goal_y"])] for r in rows] == scene.goals.tolist()


def test_one_core_holds_for_children_and_is_given_back():
    before = os.sched_getaffinity(0)
    with one_core():
        assert subprocess.check_output(["nproc"], env={"PATH": os.defpath}) == b"1\n"
    assert os.sched_getaffinity(0) == before


@pytest.mark.parametrize(
    ("figure", "cells"),
    [
        (Figure("f", [1, 9, 8], at_least=8), "8 | 1–9 | ≥ 8 | met"),
        (Figure("f", [7, 7.9, 2000], at_least=8), "7.9 | 7–2,000 | ≥ 8 | **missed**"),
        (Figure("f", [1.3], at_most=1.3), "1.3 | 1.3–1.3 | ≤ 1.3 | met"),
        (Figure("f", [1.31], at_most=1.3), "1.31 | 1.31–1.31 | ≤ 1.3 | **missed**"),
    ],
)
def test_the_median_is_judged(figure, cells):
    assert table_row("c", figure, judged=True) == f"| c | f | {cells} |"


@pytest.mark.parametrize(("scale", "status"), [("1", 1), ("0.5", 0)])
def test_a_missed_target_fails_at_full_size_only(monkeypatch, scale, status):
    monkeypatch.setitem(cases.CASES, "million", lambda bench: [Figure("f", [2], at_most=1)])
    assert main(["--throng", __file__, "--case", "million", "--scale", scale]) == status


@pytest.mark.parametrize(("case", "flag"), [("arena", "--arena"), ("stadium-gain", "--baseline")])
def test_a_case_is_skipped_with_a_reason(capsys, case, flag):
    assert main(["--throng", __file__, "--case", case]) == 0
    assert f"skipped: no `{flag}` given" in capsys.readouterr().out


@pytest.mark.parametrize(
    "case",
    [
        "rvo2",
        pytest.param("jupedsim", marks=NO_JUPEDSIM),
        "arena",
        "million",
        "festival",
        "two-ranks",
        "trajectory",
        "ten-million",
        "lookahead",
        "hybrid",
        "arena-gain",
        "continuum",
        "congestion",
        "implicit",
        pytest.param(
            "guidance", marks=pytest.mark.skipif(not find_spec("skfmm"), reason="no peer")
        ),
        "personal-space",
        "report",
        "python",
        "start-up",
        "door-events",
        "sources",
        pytest.param("social-force", marks=NO_JUPEDSIM),
    ],
)
def test_a_case_gives_its_figures(program, capsys, case):
    flags = ["--case", case, "--arena", str(HALL), "--scale", "0.005", "--repeats", "1"]
    main(["--throng", str(program), "--baseline", str(program), *flags])
    table, setting = capsys.readouterr().out.split("\n\n")
    rows = [line.split(" | ") for line in table.splitlines()[2:]]
    assert any(row[4] for row in rows)
    assert all(float(row[2].replace(",", "")) > 0 for row in rows)
    assert "Throng 0." in setting


def test_balance_counts_until_nine_in_ten_have_left(program, capsys, monkeypatch):
    monkeypatch.setattr(scale, "MANY_RANKS", 2)
    flags = ["--case", "stadium", "balance", "--scale", "0.005", "--repeats", "1"]
    main(["--throng", str(program), *flags])
    rows = [line.split(" | ") for line in capsys.readouterr().out.splitlines()[2:8]]
    evacuation, speed, _, left, imbalance, _ = (float(row[2].replace(",", "")) for row in rows)
    assert evacuation > 60
    assert speed > 0
    assert 0.9 <= left < 0.92
    assert 1 <= imbalance <= 2


def test_a_run_that_fails_gives_no_figure(program, tmp_path, capsys):
    (tmp_path / "bad.yaml").write_text("floors: 3\n")
    with pytest.raises(SystemExit) as stop:
        main(["--throng", str(program), "--case", "arena", "--arena", str(tmp_path / "bad.yaml")])
    assert stop.value.code == 1
    assert "bad.yaml:1" in capsys.readouterr().err


def test_the_programs_memory_is_the_kernels(program, tmp_path):
    run = run_throng(program, Headings.of(5000).write(tmp_path / "scene"), TIME_LIMIT)
    assert run.summary["peak_memory"] == pytest.approx(run.resident, rel=0.15)
