"""What earlier releases stored still opens. Never write these fixtures anew: add others."""

import shutil

import h5py
import pytest

from harness import ROOT, Result

FIXTURES = ROOT / "tests" / "e2e" / "fixtures"
# `checkpoint-1` is the same run, stopped on two ranks.
UNBROKEN = Result(0, "", "", FIXTURES / "result-1-lobby")
STOPPED_AT = 5  # s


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


def test_it_ends_as_the_unbroken_run_did_while_the_models_are_the_same(throng):
    first, second = (
        shutil.copytree(FIXTURES / "checkpoint-1", throng.folder / name) for name in "ab"
    )
    (first / "checkpoint.throng").unlink()  # the older one is of the start
    anew = throng.resume(first).expect(0)
    if anew.summary["state_hash"] != UNBROKEN.summary["state_hash"]:
        pytest.skip("a corrected model, or another C library, gives other bits")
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
