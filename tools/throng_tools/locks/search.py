"""Runs random sites as the variants of one study, which saves starting Throng for each."""

import csv
import json
import os
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from throng_tools.benchmark.engine import ALL_ARRIVED, LOCAL_MPI, TIME_LIMIT
from throng_tools.locks.sites import random_site


class SearchError(Exception):
    """Throng refused a site, or failed."""


@dataclass(frozen=True)
class Outcome:
    seed: int
    people: int
    inside: int  # at the time limit, which only a crowd that locks can reach
    time: float | None  # s until the last arrival


def _write_study(folder: Path, seeds: Sequence[int]) -> Path:
    """A study sets the seed of its runs to 1, as `random_site` leaves it."""
    for seed in seeds:
        (folder / f"{seed}.yaml").write_text(json.dumps(random_site(seed)))
    study = {
        "scenario": f"{seeds[0]}.yaml",
        "seeds": 1,
        "trajectories": "none",
        "set": {"output.map_cell": 0},
        "variants": [{"name": str(seed), "scenario": f"{seed}.yaml"} for seed in seeds],
    }
    path = folder / "study.yaml"
    path.write_text(json.dumps(study))
    return path


def _outcome(row: dict[str, str]) -> Outcome:
    inside = int(row["inside"])
    time = None if inside else float(row["evacuation_time"])
    return Outcome(int(row["variant"]), int(row["people"]), inside, time)


def run_sites(program: Path, seeds: Sequence[int]) -> list[Outcome]:
    with tempfile.TemporaryDirectory(prefix="throng-") as name:
        study, results = _write_study(Path(name), seeds), Path(name, "results")
        process = subprocess.run(
            [program, "study", study, "-o", results, "--threads", "1", "--backend", "cpu"],
            env=os.environ | LOCAL_MPI | {"OMPI_MCA_orte_tmpdir_base": name},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
        if process.returncode not in (ALL_ARRIVED, TIME_LIMIT):
            raise SearchError(
                f"sites {seeds[0]} to {seeds[-1]} ended with status {process.returncode}:\n"
                + process.stderr[-2000:].strip()
            )
        with (results / "runs.csv").open(newline="", encoding="utf-8") as file:
            return [_outcome(row) for row in csv.DictReader(file)]
