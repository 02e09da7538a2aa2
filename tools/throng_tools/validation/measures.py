"""Flow, density and speed by PedPy, alike for a simulation and a recording."""

import numpy as np
import pedpy
import shapely
from numpy.typing import ArrayLike

Line = list[tuple[float, float]]
Box = tuple[float, float, float, float]


def weidmann(density: float) -> float:
    """The speed in m/s at so many people per m²."""
    return max(float(1.34 * (1 - np.exp(-1.913 * (1 / density - 1 / 5.4)))), 0)


def flow_of(times: ArrayLike) -> float:
    """People a second, between the 10th and the 90th percent of crossings."""
    crossings = np.asarray(times, dtype=float)
    first, last = np.quantile(crossings, [0.1, 0.9])
    return float(0.8 * (len(crossings) - 1) / (last - first))


def _near(walks: pedpy.TrajectoryData, bounds: Box, margin: float) -> pedpy.TrajectoryData:
    """Spares PedPy the rows that cannot matter. It wants no gaps in a person's frames."""
    rows = walks.data[["id", "frame", "x", "y"]]
    x0, y0, x1, y1 = bounds
    close = rows.x.between(x0 - margin, x1 + margin) & rows.y.between(y0 - margin, y1 + margin)
    frames = rows.frame.where(close).groupby(rows.id)
    kept = rows[rows.frame.between(frames.transform("min"), frames.transform("max"))]
    return pedpy.TrajectoryData(
        data=kept.sort_values(["id", "frame"], ignore_index=True), frame_rate=walks.frame_rate
    )


def crossing_times(walks: pedpy.TrajectoryData, line: Line) -> np.ndarray:
    near = _near(walks, shapely.LineString(line).bounds, 1.5)
    _, crossings = pedpy.compute_n_t(traj_data=near, measurement_line=pedpy.MeasurementLine(line))
    return np.asarray(crossings.frame / walks.frame_rate)


def density_and_speed(
    walks: pedpy.TrajectoryData, box: Box, start: float, end: float
) -> tuple[float, float]:
    """Means over the frames between two times. A person's speed is taken over about a second."""
    near = _near(walks, box, 2)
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
    return float(frames.density.mean()), float(frames.speed.mean())
