"""Runs experiments through the command line, and sets their figures beside the measured ones."""

import json
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from throng_tools.benchmark.engine import BenchmarkError, run_throng
from throng_tools.calibration import measuring
from throng_tools.calibration.manifest import Changes, Experiment, ManifestError, Measure
from throng_tools.calibration.recordings import load_recording, recorded_people

FRAME_RATE = 5  # a second; speeds are taken over four frames


@dataclass(frozen=True)
class Figure:
    """One measure of one experiment, as a mean over the seeds."""

    experiment: Experiment
    measure: Measure
    values: np.ndarray  # one, or a count's error at each time

    @property
    def value(self) -> float:
        is_count = self.measure.quantity == "count"
        return float(np.linalg.norm(self.values) if is_count else self.values[0])

    @property
    def measured(self) -> tuple[float, float]:
        assert self.measure.measured
        return self.measure.measured

    @property
    def window(self) -> tuple[float, float]:
        return self.measure.window(self.measured)

    @property
    def tolerance(self) -> float:
        return (self.window[1] - self.window[0]) / 2

    @property
    def errors(self) -> np.ndarray:
        """From the middle of the window, in tolerances. Their norm is at most 1 within it."""
        return np.asarray((self.values - sum(self.window) / 2) / self.tolerance)

    @property
    def passed(self) -> bool:
        return bool(np.linalg.norm(self.errors) <= 1)


def mean_error(figures: Sequence[Figure]) -> float:
    """The root mean square, in tolerances."""
    return float(np.sqrt(np.mean([each.errors @ each.errors for each in figures])))


@contextmanager
def worker_pool(jobs: int) -> Iterator[Executor]:
    """After a fault, the runs that have not begun are dropped."""
    pool = ProcessPoolExecutor(jobs)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def run_once(program: Path, experiment: Experiment, changes: Changes) -> Iterator[Path]:
    """Gives the folder of the results. A run may end at its time limit."""
    frames = FRAME_RATE * any(map(measuring.needs_trajectory, experiment.measures))
    settings = {"output.fps": frames, "output.map_cell": 0, **experiment.changes, **changes}
    with tempfile.TemporaryDirectory(prefix="throng-") as folder:
        results = Path(folder, "results")
        texts = {key: json.dumps(value, ensure_ascii=False) for key, value in settings.items()}
        try:
            run_throng(program, experiment.scenario, None, settings=texts, results=results)
            yield results
        except (BenchmarkError, ManifestError) as error:
            raise ManifestError(f"experiment '{experiment.name}': {error}") from error


def read_site(results: Path) -> tuple[BaseGeometry, dict[str, Any]]:
    """The only floor of a run, and the line of each exit."""
    scenario = json.loads((results / "summary.json").read_bytes())["scenario"]
    exits = scenario["exits"]
    if (
        len(scenario["floors"]) > 1
        or scenario["units"] != "m"
        or not all("line" in e for e in exits)
    ):
        raise ManifestError("its scenario must have one floor in metres, and lines as exits")
    with h5py.File(results / "trajectory.h5") as file:
        floor = shapely.from_wkt(file.attrs["wkt_geometry"])
    return floor, {each["name"]: shapely.LineString(each["line"]) for each in exits}


def prepare(program: Path, experiment: Experiment, folder: Path) -> Experiment:
    """Fills in the people and the figures of its recording. Their files go into `folder`."""
    for measure in experiment.measures:
        if measure.quantity == "count":
            measuring.read_counts(measure.place)
    if not experiment.recording:
        return experiment
    walks = load_recording(experiment.recording)
    with run_once(program, experiment, {"time.limit": 1, "output.fps": 1}) as results:
        floor, exits = read_site(results)
    people = recorded_people(
        experiment.recording, walks, floor, exits, Path(tempfile.mkdtemp(dir=folder))
    )
    wanted = [measure for measure in experiment.measures if not measure.measured]
    found = iter(measuring.measure_walks(wanted, walks))
    measures = []
    for measure in experiment.measures:
        value = measure.measured or (next(found),) * 2
        if not measure.measured and not value[0] > 0:
            raise ManifestError(
                f"experiment '{experiment.name}': the recording has nobody at the place and time "
                f"of its {measure.quantity}"
            )
        measures.append(replace(measure, measured=(value[0], value[1])))
    return replace(experiment, changes={**experiment.changes, **people}, measures=tuple(measures))


def simulate(program: Path, experiment: Experiment, changes: Changes) -> list[np.ndarray]:
    """The values of each measure in one run."""
    values: list[np.ndarray] = []
    with run_once(program, experiment, changes) as results:
        for (on_walks, floor), alike in groupby(
            experiment.measures, lambda each: (measuring.needs_trajectory(each), each.floor)
        ):
            if on_walks:
                walks = measuring.simulated_walks(results, floor)
                values += [np.array([v]) for v in measuring.measure_walks(list(alike), walks)]
            else:
                values += [measuring.measure_exits(each, results) for each in alike]
    return values


@dataclass(frozen=True)
class Simulator:
    program: Path
    seeds: range
    pool: Executor

    def figures(self, experiments: Sequence[Experiment], changes: Changes) -> list[Figure]:
        jobs = [
            [
                self.pool.submit(simulate, self.program, each, {**changes, "seed": seed})
                for seed in self.seeds
            ]
            for each in experiments
        ]
        return [
            Figure(experiment, measure, np.mean(values, axis=0))
            for experiment, runs in zip(experiments, jobs, strict=True)
            for measure, *values in zip(
                experiment.measures, *(run.result() for run in runs), strict=True
            )
        ]
