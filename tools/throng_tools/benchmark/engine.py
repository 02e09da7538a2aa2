"""Runs Throng through its command line, as a user does."""

import json
import os
import subprocess
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter
from typing import Any

ALL_ARRIVED, TIME_LIMIT = 0, 3  # exit statuses
LOCAL_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_oob_tcp_if_include": "lo",
}


Settings = Mapping[str, str | float]  # for --set


class BenchmarkError(Exception):
    """A case did not run as it has to for its figures to mean anything."""


@dataclass(frozen=True)
class Run:
    summary: dict[str, Any]
    elapsed: float  # s, of the whole command
    resident: int  # bytes: the ranks' peaks as the kernel counted them, summed

    @property
    def cost(self) -> float:
        """Seconds for a person and a step."""
        return float(self.summary["wall_time"]["stepping"] / self.summary["agent_steps"])

    @property
    def finishing(self) -> float:
        """Seconds for the files that are written after the last step."""
        wall = self.summary["wall_time"]
        return float(wall["total"] - wall["setup"] - wall["stepping"])

    @property
    def memory(self) -> int:
        """The larger of the program's own figure and the kernel's."""
        return max(int(self.summary["peak_memory"]), self.resident)


def run_throng(
    program: Path,
    scenario: Path,
    expected: int | None,
    ranks: int = 1,
    settings: Settings | None = None,
    results: Path | None = None,
) -> Run:
    """`expected` is an exit status, or None for either end. `results` is a folder to keep."""
    allowed = [ALL_ARRIVED, TIME_LIMIT] if expected is None else [expected]
    with tempfile.TemporaryDirectory(prefix="throng-") as folder:
        peaks, results = Path(folder, "peaks"), results or Path(folder, "results")
        launch = ["mpirun", "-n", str(ranks), "--oversubscribe"] if ranks > 1 else []
        # A process inherits its parent's peak, so the small GNU time stands between us and it.
        measure = ["time", "--quiet", "--format=%M", "--append", f"--output={peaks}"]
        run = [str(program), "run", str(scenario), "-o", str(results), "--threads", "1"]
        for key, value in (settings or {}).items():
            run += ["--set", f"{key}={value}"]
        started = perf_counter()
        process = subprocess.run(
            [*launch, *measure, *run, "--backend", "cpu"],
            # Launchers that start together race for Open MPI's temporary folder, unless it differs.
            env=os.environ | LOCAL_MPI | {"OMPI_MCA_orte_tmpdir_base": folder},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
        elapsed = perf_counter() - started
        if process.returncode not in allowed:
            raise BenchmarkError(
                f"{scenario} ended with status {process.returncode}, not {allowed[0]}:\n"
                + process.stderr[-2000:].strip()
            )
        summary = json.loads((results / "summary.json").read_bytes())
        return Run(summary, elapsed, 1024 * sum(map(int, peaks.read_text().split())))
