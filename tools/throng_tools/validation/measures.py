"""Flow, density and speed by PedPy, alike for a simulation and a recording."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pedpy
import shapely
from numpy.typing import ArrayLike

Line = list[tuple[float, float]]
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Walks:
    """Like PedPy's trajectories, but without a geometry for each row, which is slow to make."""

    data: pd.DataFrame  # id, frame, x and y
    frame_rate: float


def weidmann(density: float) -> float:
    """The speed in m/s at so many people per m²."""
    return max(float(1.34 * (1 - np.exp(-1.913 * (1 / density - 1 / 5.4)))), 0)


def flow_of(times: ArrayLike) -> float:
    """People a second, between the 10th and the 90th percent of crossings."""
    crossings = np.asarray(times, dtype=float)
    first, last = np.quantile(crossings, [0.1, 0.9])
    return float(0.8 * (len(crossings) - 1) / (last - first))


def _near(rows: pd.DataFrame, bounds: Box, margin: float) -> pd.DataFrame:
    """Spares PedPy the rows that cannot matter. It wants no gaps in a person's frames."""
    x0, y0, x1, y1 = bounds
    close = rows.x.between(x0 - margin, x1 + margin) & rows.y.between(y0 - margin, y1 + margin)
    frames = rows.frame.where(close).groupby(rows.id)
    kept = rows.frame.between(frames.transform("min") - 1, frames.transform("max") + 1)
    return rows.loc[kept, ["id", "frame", "x", "y"]].sort_values(["id", "frame"], ignore_index=True)


def crossing_times(walks: Walks, line: Line) -> np.ndarray:
    rows = _near(walks.data, shapely.LineString(line).bounds, max(0.3, 2 / walks.frame_rate))
    if rows.empty:
        return np.empty(0)
    near = pedpy.TrajectoryData(data=rows, frame_rate=walks.frame_rate)
    _, crossings = pedpy.compute_n_t(traj_data=near, measurement_line=pedpy.MeasurementLine(line))
    return np.asarray(crossings.frame / walks.frame_rate)


def density_and_speed(walks: Walks, box: Box, start: float, end: float) -> tuple[float, float]:
    """Means over the frames between two times that have someone in the box, or else 0.

    A person's speed is taken over about a second.
    """
    rows = _near(
        walks.data[(walks.data.frame / walks.frame_rate).between(start - 1, end + 1)], box, 0.8
    )
    if rows.empty:
        return 0, 0
    near = pedpy.TrajectoryData(data=rows, frame_rate=walks.frame_rate)
    area = pedpy.MeasurementArea(shapely.box(*box))
    speeds = pedpy.compute_individual_speed(
        traj_data=near,
        frame_step=max(round(0.4 * walks.frame_rate), 1),
        speed_calculation=pedpy.SpeedCalculation.BORDER_SINGLE_SIDED,
    )
    timed = near.data.merge(speeds[["id", "frame"]])[["id", "frame", "x", "y"]]
    near = pedpy.TrajectoryData(data=timed, frame_rate=walks.frame_rate)
    frames = pedpy.compute_classic_density(traj_data=near, measurement_area=area).merge(
        pedpy.compute_mean_speed_per_frame(
            traj_data=near, individual_speed=speeds, measurement_area=area
        ),
        on="frame",
    )
    frames = frames[(frames.frame / walks.frame_rate).between(start, end) & (frames.density > 0)]
    return (0, 0) if frames.empty else (float(frames.density.mean()), float(frames.speed.mean()))
