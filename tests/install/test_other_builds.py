"""Builds with other libraries than the usual ones. Each takes minutes, and needs the network."""

import shutil
import subprocess
import sys

import pytest

import harness
from harness import ROOT
from pinned import PINS, hashes_of

pytestmark = pytest.mark.long


@pytest.mark.parametrize("mpi", ["mpich", "openmpi"])
def test_a_build_from_conda_forge_gives_the_pinned_bits(throng, monkeypatch, tmp_path, mpi):
    checkout = tmp_path / "checkout"
    shutil.copytree(ROOT, checkout, ignore=shutil.ignore_patterns(".*", "build*"))
    subprocess.run([checkout / "tools/setup.sh", f"--conda={mpi}", "tools"], check=True)
    launcher = [checkout / ".conda/bin/mpiexec", *["--oversubscribe"] * (mpi == "openmpi")]
    monkeypatch.setattr(harness, "MPIRUN", list(map(str, launcher)))
    monkeypatch.setattr(harness, "BINARY", checkout / "build/throng")
    monkeypatch.setitem(harness.MPI_ENVIRONMENT, "UCX_TLS", "self,sm")
    monkeypatch.delitem(harness.MPI_ENVIRONMENT, "EVENT_NOEPOLL")  # Open MPI 5 takes nothing else
    for number, pin in enumerate(PINS):
        result = pin.run(throng, ranks=1 + 2 * (number % 2))
        assert (hashes_of(result), result.summary["ranks"]) == (pin.hashes, 1 + 2 * (number % 2))
    steward = [checkout / ".venv/bin/python", checkout / "examples/library/steward.py"]
    assert subprocess.check_output(steward) == subprocess.check_output([sys.executable, steward[1]])
