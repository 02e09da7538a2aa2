"""The archive of tools/bundle.sh, unpacked elsewhere and run with nothing else set up."""

import json
import os
import re
import tarfile
from pathlib import Path

import pytest

from harness import BINARY, ROOT, execute

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def bundle(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bundle") / "with a space"
    folder.mkdir()
    archive = folder / "throng.tar"
    execute([ROOT / "tools/bundle.sh", "--throng", BINARY, "-o", archive]).expect(0)
    with tarfile.open(archive) as file:
        file.extractall(folder)
    (root,) = folder.glob("throng-*")
    return root


def run(bundle, command, **variables):
    as_root = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    bare = {"PATH": os.defpath, "CUDA_VISIBLE_DEVICES": "", **as_root, **variables}
    return execute(command, env=bare, cwd=bundle)


def test_it_runs_on_two_ranks_with_only_its_own_libraries(bundle, throng, tmp_path):
    flags = [
        "examples/hall.yaml",
        "--set",
        "time.limit=2",
        "--threads",
        "1",
        "-o",
        tmp_path / "out",
    ]
    command = ["bin/mpirun", "--oversubscribe", "-n", "2", "bin/throng", "run", *flags]
    run(bundle, command, LD_DEBUG="libs", LD_DEBUG_OUTPUT=str(tmp_path / "loaded")).expect(3)
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    usual = throng.run(ROOT / "examples/hall.yaml", settings={"time.limit": 2}).expect(3)
    assert (summary["ranks"], summary["state_hash"]) == (2, usual.summary["state_hash"])

    logs = "".join(log.read_text() for log in tmp_path.glob("loaded.*"))
    loaded = {Path(path) for path in re.findall(r"calling init: (.+)", logs)}
    assert any(path.name.startswith("mca_btl_vader") for path in loaded)
    # The launcher is a script, and the shell has the machine's own C library.
    foreign = {path.name for path in loaded if not path.is_relative_to(bundle)}
    assert all(name.startswith(("libc.so", "ld-linux")) for name in foreign), foreign


def test_what_its_mpirun_starts_keeps_the_machines_own_c_library(bundle):
    """The launcher is a script, and the machine's shell may need a newer one."""
    maps = (
        run(bundle, [bundle / "bin/mpirun", "-n", "1", "cat", "/proc/self/maps"]).expect(0).stdout
    )
    assert "libc.so" in maps
    assert str(bundle) not in maps


def test_its_gpu_check_fails_without_a_gpu_and_says_why_in_the_report(bundle, tmp_path):
    report = tmp_path / "report.txt"
    run(bundle, ["tools/gpu-check.sh", "--compare-only", "-o", report]).expect(1)
    assert re.search(r"FAILED orca, design: .*\n.*--backend cuda", report.read_text())
