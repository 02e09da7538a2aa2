"""The quick part of the validation suite, and its own measures."""

import numpy as np
import pandas as pd
import pedpy
import pytest
from test_examples import EXAMPLES

from throng_tools.validation import command, measures
from throng_tools.validation.page import write_page
from throng_tools.validation.suite import TESTS
from throng_tools.validation.trial import Finding

RECORDINGS = EXAMPLES.parents[1] / "shared" / "data" / "experiments"
DRILL = RECORDINGS.with_name("office-drill")
WALKERS = [
    "rimea-1",
    "rimea-2",
    "rimea-5",
    "rimea-6",
    "rimea-7",
    "rimea-10",
    "rimea-14",
    "iso-9",
    "iso-18",
]
CROWDS = ["rimea-16", "imo-4", "design-doors", "design-corridor", "design-jam"]


def validate(program, *flags):
    return command.main(
        ["--throng", str(program), "--examples", str(EXAMPLES), "--model", "orca", *map(str, flags)]
    )


def test_the_default_model_passes_the_quick_part(program, tmp_path):
    page = tmp_path / "page.md"
    assert validate(program, "--seeds", 2, "-o", page, "--test", *WALKERS, *CROWDS) == 0
    assert "| RiMEA 16, single file | passes | not run |" in page.read_text(encoding="utf-8")
    assert (tmp_path / "page" / "design-doors.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(not RECORDINGS.is_dir(), reason="../shared/data is absent")
def test_laboratory_agrees_with_the_recordings(program, capsys):
    flags = ["--seeds", 2, "--recordings", RECORDINGS, "--test", "measured-doors", "two-way"]
    assert validate(program, *flags) == 0
    assert "not run" not in capsys.readouterr().out


@pytest.mark.slow
def test_green_guide_meets_its_rates_of_passage(program, capsys):
    assert validate(program, "--test", "green-guide") == 0
    assert capsys.readouterr().out.count("Flight of") == 10


@pytest.mark.skipif(not DRILL.is_dir(), reason="../shared/data is absent")
def test_laboratory_predicts_the_drill(program, capsys):
    assert validate(program, "--seeds", 3, "--drill", DRILL, "--test", "drill") == 0
    assert "not run" not in capsys.readouterr().out


@pytest.mark.long
def test_the_default_model_passes_every_test_but_the_experiments(program):
    """It misses some of their windows, which docs/validation.md marks."""
    names = [name for name in TESTS if name != "experiments"]
    assert validate(program, "--test", *names) == 0


def test_a_program_that_fails_fails_the_suite(capsys):
    assert validate("/bin/false", "--test", "rimea-1") == 1
    assert "FAILS" in capsys.readouterr().out


def test_a_failure_shows_as_one(tmp_path):
    findings = {
        ("imo-4", "rvo"): [Finding("flow", "at most 1.33", "1.5", np.False_)],
        ("imo-4", "orca"): [Finding("flow", "at most 1.33", "1.2", True)],
    }
    write_page(findings, tmp_path / "page.md", "throng-validate", 5)
    page = (tmp_path / "page.md").read_text(encoding="utf-8")
    assert "| `rvo` | IMO 4, exit flow | flow | at most 1.33 | **1.5, fails** |" in page
    assert page.count("**fails**") == 1


def test_measures_of_a_marching_file():
    """People 0.5 m apart at 0.8 m/s."""
    person, frame = (grid.ravel() for grid in np.mgrid[0:100, 0:400])
    rows = pd.DataFrame(
        {"id": person, "frame": frame, "x": 0.16 * frame - 0.5 * person - 0.51, "y": 0.5}
    )
    walks = pedpy.TrajectoryData(data=rows, frame_rate=5)
    assert measures.flow_of(measures.crossing_times(walks, [(0, 0), (0, 1)])) == pytest.approx(
        1.6, rel=0.01
    )
    assert measures.density_and_speed(walks, (0, 0, 4, 1), 10, 50) == pytest.approx(
        (2, 0.8), rel=0.01
    )
