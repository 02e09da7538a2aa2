"""Runs the suite's scenarios through the command line, and reads their results."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pedpy

from throng_tools.benchmark.engine import run_throng

Changes = Mapping[str, Any]  # for --set
DEFAULT_MODEL = "orca"


class UnfinishedError(Exception):
    """A run that had to end with everyone out did not."""


@dataclass(frozen=True)
class Comparison:
    measured: str
    is_fitted: bool


@dataclass(frozen=True)
class Finding:
    subject: str
    expected: str
    found: str
    passed: bool | None  # None where nothing is required
    point: tuple[float, float] | None = None  # for the test's plot
    source: str = ""  # of the window, if not the test's
    comparison: Comparison | None = None  # with an experiment of a manifest


def within(
    subject: str, value: float, low: float, high: float, unit: str = "", x: float | None = None
) -> Finding:
    point = None if x is None else (x, value)
    expected = f"{low:.4g} to {high:.4g} {unit}".strip()
    return Finding(subject, expected, f"{value:.2f}", bool(low <= value <= high), point)


@dataclass(frozen=True)
class Result:
    folder: Path
    summary: dict[str, Any]

    @property
    def time(self) -> float:
        return float(self.summary["evacuation_time"])

    def table(self, name: str) -> pd.DataFrame:
        return pd.read_csv(self.folder / f"{name}.csv")

    def last_out(self, group: str) -> float:
        people = self.table("people")
        return float(people.exit_time[people.group == group].max())

    def trajectory(self) -> pedpy.TrajectoryData:
        return pedpy.load_trajectory_from_ped_data_archive_hdf5(
            trajectory_file=self.folder / "trajectory.h5"
        )


@dataclass(frozen=True)
class Trial:
    """One model and calibration, for one test."""

    program: Path
    scenes: Path
    recordings: Path | None
    drill: Path | None
    folder: Path  # for what the runs write
    model: str
    calibration: str
    seeds: int
    _numbers: Iterator[int] = field(default_factory=count)

    def run(
        self,
        scene: str | Path,
        changes: Changes | None = None,
        seed: int = 1,
        *,
        to_end: bool = True,
    ) -> Result:
        settings = {
            "model.name": self.model,
            "model.calibration": self.calibration,
            "seed": str(seed),
        }
        settings |= {key: json.dumps(value) for key, value in (changes or {}).items()}
        path = scene if isinstance(scene, Path) else self.scenes / f"{scene}.yaml"
        folder = self.folder / str(next(self._numbers))
        summary = run_throng(self.program, path, None, settings=settings, results=folder).summary
        if to_end and summary["inside"] > 0:
            raise UnfinishedError(
                f"{summary['inside']} of {summary['people']} are left in {path.stem}, seed {seed}"
            )
        return Result(folder, summary)

    def each_seed(
        self, scene: str | Path, changes: Changes | None = None, *, to_end: bool = True
    ) -> list[Result]:
        return [self.run(scene, changes, seed, to_end=to_end) for seed in range(1, self.seeds + 1)]

    def mean_time(self, scene: str | Path, changes: Changes | None = None) -> float:
        """Of the evacuation, over the seeds."""
        return float(
            np.mean(
                [run.time for run in self.each_seed(scene, {**(changes or {}), "output.fps": 0})]
            )
        )
