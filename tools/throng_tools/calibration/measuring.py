"""A measure's value, by the same code for a recording and for a run."""

import json
from functools import cache
from pathlib import Path

import h5py
import numpy as np
import pandas as pd

from throng_tools.calibration.manifest import ManifestError, Measure
from throng_tools.validation.measures import Walks, crossing_times, density_and_speed, flow_of


def needs_trajectory(measure: Measure) -> bool:
    return isinstance(measure.place, list)


def simulated_walks(results: Path, floor: str | None = None) -> Walks:
    with h5py.File(results / "trajectory.h5") as file:
        rows, frame_rate = file["trajectory"][:], float(file["trajectory"].attrs["fps"])
    floors = list(json.loads((results / "summary.json").read_bytes())["floors"])
    if floor not in floors and (floor is not None or len(floors) > 1):
        raise ManifestError(f"a measure's 'floor' must be one of: {', '.join(floors)}")
    rows = rows[rows["floor"] == (floors.index(floor) if floor else 0)]
    return Walks(pd.DataFrame({key: rows[key] for key in ("id", "frame", "x", "y")}), frame_rate)


def flow_between(times: np.ndarray, between: tuple[float, float]) -> float:
    """0 where too few pass for a flow."""
    times = times[(times >= between[0]) & (times <= between[1])]
    return flow_of(times) if len(set(times)) > 2 else 0


def measure_walks(measures: list[Measure], walks: Walks) -> list[float]:
    """PedPy gives density and speed in one pass, which two measures of one box share."""
    in_box = cache(lambda box, between: density_and_speed(walks, box, *between))
    return [
        flow_between(crossing_times(walks, each.place), each.between)
        if each.quantity == "flow"
        else in_box(tuple(each.place), each.between)[each.quantity == "speed"]
        for each in measures
    ]


def read_counts(path: Path) -> tuple[np.ndarray, np.ndarray]:
    """Times in s, and the people who were out by then."""
    try:
        table = pd.read_csv(path, encoding="utf-8-sig", skipinitialspace=True)
        table.columns = table.columns.str.strip().str.lower()
        if not {"time", "out"} <= set(table.columns):
            raise ValueError("it needs the columns 'time' and 'out', with commas between")
        counts = table[["time", "out"]].dropna(how="all").to_numpy(dtype=float)
    except (OSError, ValueError) as error:
        raise ManifestError(f"{path}: {error}") from error
    if not np.isfinite(counts).all() or (counts < 0).any() or not counts[:, 1].any():
        raise ManifestError(f"{path}: each row needs a time and a count, and someone must get out")
    return counts[:, 0], counts[:, 1]


def count_errors(measure: Measure, exit_times: np.ndarray) -> np.ndarray:
    """Their norm is the relative difference ‖simulated − measured‖ ÷ ‖measured‖."""
    times, out = read_counts(measure.place)
    simulated = np.searchsorted(np.sort(exit_times), times, side="right")
    return np.asarray((simulated - out) / np.linalg.norm(out))


def measure_exits(measure: Measure, results: Path) -> np.ndarray:
    """The flow at an exit, or the errors of the count of people out."""
    people = pd.read_csv(results / "people.csv", dtype={"exit": str}).dropna(subset="exit_time")
    if measure.quantity == "count":
        return count_errors(measure, people.exit_time.to_numpy())
    exits = list(json.loads((results / "summary.json").read_bytes())["exits"])
    if measure.place not in exits:
        raise ManifestError(f"there is no exit '{measure.place}'; use one of: {', '.join(exits)}")
    times = people.exit_time[people.exit == measure.place].to_numpy()
    return np.array([flow_between(times, measure.between)])
