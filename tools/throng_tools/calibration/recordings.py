"""Recorded trajectories, and groups and sources that start people where the real ones started."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pedpy
import shapely
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from throng_tools.calibration.manifest import Changes, ManifestError, Recording
from throng_tools.validation.measures import Walks

RADIUS = 0.16  # m, the default
LEAST_RADIUS = 0.1  # m, that a scenario allows
CLEARANCE = 0.002  # m


def load_recording(recording: Recording) -> Walks:
    """Time counts from frame 0."""
    if not recording.path.is_file():
        raise ManifestError(f"{recording.path} is not there; name its folder with --recordings")
    unit = {"m": pedpy.TrajectoryUnit.METER, "cm": pedpy.TrajectoryUnit.CENTIMETER, None: None}
    try:
        if recording.path.suffix.lower() in (".h5", ".hdf5"):
            walks = pedpy.load_trajectory_from_ped_data_archive_hdf5(trajectory_file=recording.path)
        else:
            walks = pedpy.load_trajectory_from_txt(
                trajectory_file=recording.path,
                default_frame_rate=recording.frame_rate,
                default_unit=unit[recording.unit],
            )
    except (pedpy.PedPyError, pedpy.LoadTrajectoryError, OSError, ValueError) as error:
        raise ManifestError(f"{recording.path}: {error}") from error
    rows = walks.data[["id", "frame", "x", "y"]].sort_values(["id", "frame"], ignore_index=True)
    return Walks(rows, walks.frame_rate)


def _on_floor(places: np.ndarray, floor: BaseGeometry, name: Path) -> np.ndarray:
    """A head may lean over a barrier, or be tracked a little beside it."""
    room = floor.buffer(-(RADIUS + CLEARANCE))
    ways = shapely.shortest_line(room, shapely.points(places))
    if shapely.length(ways).max() > 1:
        x, y = places[shapely.length(ways).argmax()]
        raise ManifestError(
            f"{name}: someone starts at ({x:.2f}, {y:.2f}), off the scenario's floor; "
            "check the recording's unit and origin"
        )
    return np.asarray(shapely.get_coordinates(shapely.get_point(ways, 0)))


def _radii(places: np.ndarray) -> np.ndarray:
    """Heads that are closer than two bodies get smaller ones."""
    apart = KDTree(places).query(places, 2)[0][:, 1]
    return np.asarray(np.clip(apart / 2 - CLEARANCE, LEAST_RADIUS, RADIUS))


def _people(walks: Walks, floor: BaseGeometry, exits: dict[str, Any], name: Path) -> pd.DataFrame:
    """Each takes the exit that is nearest to where they were last seen."""
    by_person = walks.data.groupby("id")
    first, last = by_person.first(), by_person.last()
    people = pd.DataFrame(_on_floor(first[["x", "y"]].to_numpy(), floor, name), columns=["x", "y"])
    people["time"] = first.frame.to_numpy() / walks.frame_rate
    ends = shapely.points(last[["x", "y"]].to_numpy())
    distances = [shapely.distance(ends, line) for line in exits.values()]
    people["exit"] = np.array(list(exits))[np.argmin(distances, axis=0)]
    return people


def recorded_people(
    recording: Recording, walks: Walks, floor: BaseGeometry, exits: dict[str, Any], folder: Path
) -> Changes:
    """Those of frame 0 become groups, and the rest enter where and when they were first seen."""
    people = _people(walks, floor, exits, recording.path)
    present = people[people.time == 0].drop(columns="time")
    if len(present) > 1 and not {"radius", "profiles"} & set(recording.people):
        present = present.assign(radius=_radii(present[["x", "y"]].to_numpy()))
    changes: dict[str, list[Changes]] = {"groups": [], "sources": []}
    for key, chosen in ("groups", present), ("sources", people[people.time > 0]):
        for number, (way_out, rows) in enumerate(chosen.groupby("exit")):
            path = folder / f"{key}-{number}.csv"
            rows.drop(columns="exit").to_csv(path, index=False, float_format="%.4f")
            changes[key].append({"positions": str(path), "exits": [way_out], **recording.people})
    return changes
