"""What earlier releases stored still opens. Never write these fixtures anew: add others.

A change of results updates the expected endings here on purpose, as it does the pinned hashes.
"""

import json
import shutil

import h5py
import pytest

from harness import ROOT, Result
from pinned import hashes_of

FIXTURES = ROOT / "tests" / "e2e" / "fixtures"
# `checkpoint-1` is the same run, stopped on two ranks.
UNBROKEN = Result(0, "", "", FIXTURES / "result-1-lobby")
STOPPED_AT = 5  # s
# `checkpoint-FORMAT-NAME` is `scenario-1/NAME.yaml`, stopped on two ranks. The office has
# lookahead, roadmaps, the potential, capped doors and a full source. The corridor has `implicit`.
ENDINGS = {"office": ("0019c9f9ec3a38ea", "d519da37"), "corridor": ("74cf67a836fe6a52", "5e38b7e0")}
TOTALS = ["agent_steps", "doors", "exits", "inconsistency", "max_slimming", "solver", "sources"]


def test_a_checkpoint_of_format_1_resumes_with_all_that_came_before(throng):
    stored = FIXTURES / "checkpoint-1"
    result = throng.resume(shutil.copytree(stored, throng.folder / "out")).expect(0)
    assert "older checkpoint" not in result.stdout
    assert result.summary["evacuated"] == UNBROKEN.summary["evacuated"]
    for table in stored.glob("*.csv"):
        assert (result.directory / table.name).read_bytes().startswith(table.read_bytes())
    with h5py.File(stored / "trajectory.h5") as file:
        assert result.trajectory.tobytes().startswith(file["trajectory"][:].tobytes())
    early = [row for row in UNBROKEN.people if float(row["exit_time"]) <= STOPPED_AT]
    assert early
    assert all(row in result.people for row in early)


def test_it_ends_as_the_unbroken_run_did(throng):
    first, second = (
        shutil.copytree(FIXTURES / "checkpoint-1", throng.folder / name) for name in "ab"
    )
    (first / "checkpoint.throng").unlink()  # the older one is of the start
    anew = throng.resume(first).expect(0)
    assert anew.summary["state_hash"] == UNBROKEN.summary["state_hash"]
    result = throng.resume(second, ranks=3).expect(0)
    assert result.people == UNBROKEN.people
    assert result.flows == UNBROKEN.flows
    assert result.cells.tobytes() == UNBROKEN.cells.tobytes()
    assert result.trajectory.tobytes() == UNBROKEN.trajectory.tobytes()


def test_a_result_of_format_1_with_maps_gets_its_report(throng):
    directory = shutil.copytree(UNBROKEN.directory, throng.folder / "out")
    assert "ended already" in throng.resume(directory).expect(0).stdout
    throng.command("report", directory).expect(0)
    assert UNBROKEN.summary["state_hash"] in (directory / "report.html").read_text()


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("name", ENDINGS)
def test_a_scenario_of_format_1_and_its_checkpoints_end_in_the_stored_hash(throng, name, version):
    unbroken = throng.run(FIXTURES / "scenario-1" / f"{name}.yaml").expect(3)
    assert hashes_of(unbroken) == ENDINGS[name]
    for ranks in (1, 3):
        stored = FIXTURES / f"checkpoint-{version}-{name}"
        assert (stored / "checkpoint.throng").read_bytes()[24] == version
        copy = shutil.copytree(stored, throng.folder / f"on-{ranks}")
        result = throng.resume(copy, ranks=ranks).expect(3)
        assert hashes_of(result) == ENDINGS[name]
        assert result.cells.tobytes() == unbroken.cells.tobytes()
        for key in TOTALS:
            assert result.summary.get(key) == unbroken.summary.get(key), key


def test_a_run_that_was_stopped_in_format_1_can_be_stopped_and_resumed_again(throng):
    directory = shutil.copytree(FIXTURES / "checkpoint-1-office", throng.folder / "out")
    throng.resume(directory, "--stop-at", 0.1, ranks=2).expect(4)
    assert (directory / "checkpoint.throng").read_bytes()[24] > 1
    result = throng.resume(directory).expect(3)
    assert hashes_of(result) == ENDINGS["office"]
    assert result.summary["resumes"] == 2


def test_a_study_of_format_1_gives_its_stored_figures(throng):
    stored, out = FIXTURES / "study-1" / "results", throng.folder / "out"
    throng.command("study", stored.parent / "study.yaml", "-o", out, "--threads", 1).expect(0)
    assert (out / "runs.csv").read_text() == (stored / "runs.csv").read_text()
    now, then = (json.loads((folder / "study.json").read_text()) for folder in (out, stored))
    for variant, original in zip(now["variants"], then["variants"], strict=True):
        for key in ("name", "settings", "input_hash", "mean", "p95", "results"):
            assert variant[key] == original[key], key


def test_a_study_of_format_1_gets_its_report(throng):
    directory = shutil.copytree(FIXTURES / "study-1" / "results", throng.folder / "out")
    throng.command("report", directory).expect(0)
    page = (directory / "report.html").read_text()
    assert "as built" in page
    assert "brisk" in page
