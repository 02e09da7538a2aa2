"""Doors and corridors: `design` against the guidelines, and `laboratory` against experiments."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pedpy
from scipy.spatial import KDTree

from throng_tools.validation.measures import crossing_times, density_and_speed, flow_of, weidmann
from throng_tools.validation.trial import Finding, Trial, within

DESIGN_FLOW = (1.0, 1.33)  # people per metre and second
# People a second by width in m.
MEASURED_FLOWS = {
    0.5: (1.16, 1.16),
    0.8: (1.29, 1.74),
    1.0: (1.71, 2.02),
    1.2: (2.31, 2.58),
    1.6: (2.84, 3.26),
    2.0: (3.55, 3.87),
    2.5: (5.12, 5.12),
    4.4: (9.53, 9.53),
}
# m/s by people per m².
MEASURED_SPEEDS = {
    0.5: 1.34,
    0.67: 1.34,
    1.14: 1.20,
    1.56: 0.99,
    1.68: 0.96,
    2.06: 0.66,
    2.46: 0.43,
    3.06: 0.34,
}
BOTTLENECK_FILE, TWO_WAY_FILE = "040_c_56_h-.txt", "bi_corr_400_b_03.txt"
BOTTLENECK_MOUTH = [(-0.4, 0.0), (0.4, 0.0)]
TWO_WAY_PROBE, TWO_WAY_TIMES = (-2.0, 0.0, 2.0, 4.0), (20, 115)
RADIUS = 0.16  # m, the default


def _door_flow(trial: Trial, width: float) -> float:
    half, people = max(4, width + 2), round(60 + 50 * width)
    boxes = [[-14, -half, 0, half], [0, -width / 2, 0.4, width / 2], [0.4, -half, 4, half]]
    changes = {
        "floors.rooms.walkable": [{"box": box} for box in boxes],
        "exits.out.line": [[4, -half], [4, half]],
        "groups.crowd.area": {"box": [-0.3 - people / (6 * half), -half, -0.3, half]},
        "groups.crowd.count": people,
    }
    line = [(0.2, -width / 2), (0.2, width / 2)]
    return float(
        np.mean(
            [
                flow_of(crossing_times(run.trajectory(), line))
                for run in trial.each_seed("door", changes)
            ]
        )
    )


def _corridor_speed(trial: Trial, width: float, density: float) -> float:
    """The probe holds about 70 people, and starts where the crowd's tail does not reach."""
    start = 42 * weidmann(density) + 5
    end = start + float(np.clip(70 / (density * width), 12, 70))
    floor = {"box": [0, 0, end + 25, width]}
    changes = {
        "floors.corridor.walkable": floor,
        "exits.out.line": [[end + 25, 0], [end + 25, width]],
        "groups.crowd.area": floor,
        "groups.crowd.density": density,
    }
    runs = trial.each_seed("corridor", changes, to_end=False)
    return float(
        np.mean(
            [density_and_speed(run.trajectory(), (start, 0, end, width), 10, 30)[1] for run in runs]
        )
    )


def design_doors(trial: Trial) -> Iterator[Finding]:
    for width in 1, 2, 3, 5:
        yield within(f"{width} m", _door_flow(trial, width) / width, *DESIGN_FLOW, x=width)


def _speed_finding(density: float, speed: float, target: float, tolerance: float) -> Finding:
    return Finding(
        f"{density} per m²",
        f"{target:.2f} ± {tolerance}",
        f"{speed:.2f}",
        abs(speed - target) <= tolerance,
        (density, speed),
    )


def design_corridor(trial: Trial) -> Iterator[Finding]:
    for density in 0.5, 1, 1.5, 2, 3, 4:
        yield _speed_finding(density, _corridor_speed(trial, 4, density), weidmann(density), 0.15)


def measured_corridor(trial: Trial) -> Iterator[Finding]:
    for density, target in MEASURED_SPEEDS.items():
        yield _speed_finding(density, _corridor_speed(trial, 1.8, density), target, 0.12)


def _recording(folder: Path, name: str) -> tuple[pedpy.TrajectoryData, np.ndarray]:
    """The walks, and the x, y and time at which each begins."""
    walks = pedpy.load_trajectory_from_txt(trajectory_file=folder / name)
    first = walks.data.sort_values("frame").groupby("id").first()
    return walks, np.column_stack([first.x, first.y, first.frame / walks.frame_rate])


def _positions(path: Path, header: str, rows: np.ndarray) -> str:
    np.savetxt(path, rows, fmt="%.4f", delimiter=",", header=header, comments="")
    return str(path)


def _bottleneck_flows(trial: Trial, recordings: Path) -> tuple[float, float]:
    """Recorded and simulated. Heads that are closer than two bodies get smaller ones."""
    walks, starts = _recording(recordings, BOTTLENECK_FILE)
    places = starts[:, :2]
    to_wall = np.hypot(np.maximum(0.4 - abs(places[:, 0]), 0), places[:, 1])
    room = np.minimum(KDTree(places).query(places, 2)[0][:, 1] / 2, to_wall)
    rows = np.column_stack([places, np.minimum(room - 0.002, RADIUS)])
    changes = {
        "groups.crowd.positions": _positions(trial.folder / "starts.csv", "x,y,radius", rows)
    }
    simulated = [run.trajectory() for run in trial.each_seed("bottleneck", changes)]
    recorded, *flows = (
        flow_of(crossing_times(each, BOTTLENECK_MOUTH)) for each in (walks, *simulated)
    )
    return recorded, float(np.mean(flows))


def measured_doors(trial: Trial) -> Iterator[Finding]:
    """The error is that to the nearer end of the measured range, and 0 within it."""
    errors = []
    for width, (low, high) in MEASURED_FLOWS.items():
        if width > 0.5:
            flow = _door_flow(trial, width)
        elif trial.recordings:
            low, flow = _bottleneck_flows(trial, trial.recordings)
            high = low
        else:
            yield Finding("0.5 m", f"{low:.2f}", "not run", None)
            continue
        errors.append(abs(flow / np.clip(flow, low, high) - 1))
        measured = f"{low:.2f}" if low == high else f"{low:.2f} to {high:.2f}"
        yield Finding(
            f"{width} m",
            f"{measured}, ± 25%",
            f"{flow:.2f}",
            bool(errors[-1] <= 0.25),
            (width, flow),
        )
    mean = float(np.mean(errors))
    yield Finding("mean error", "at most 12%", f"{mean:.1%}", mean <= 0.12)


def two_way_corridor(trial: Trial) -> Iterator[Finding]:
    if not trial.recordings:
        yield Finding("speed", "as recorded, ± 15%", "not run", None)
        return
    walks, starts = _recording(trial.recordings, TWO_WAY_FILE)
    starts[:, 1] = np.clip(starts[:, 1], 0.2, 3.8)  # some were first seen beside the corridor
    sources = [
        {
            "positions": _positions(trial.folder / f"{way}.csv", "x,y,time", starts[chosen]),
            "exits": [way],
        }
        for way, chosen in (("east", starts[:, 0] < 0), ("west", starts[:, 0] > 0))
    ]
    runs = trial.each_seed("two-way", {"sources": sources})
    recorded = density_and_speed(walks, TWO_WAY_PROBE, *TWO_WAY_TIMES)
    density, speed = np.mean(
        [density_and_speed(run.trajectory(), TWO_WAY_PROBE, *TWO_WAY_TIMES) for run in runs], axis=0
    )
    yield Finding(
        "speed",
        f"{recorded[1]:.2f} ± 15%",
        f"{speed:.2f}",
        bool(abs(speed / recorded[1] - 1) <= 0.15),
    )
    yield Finding("density", f"{recorded[0]:.2f}", f"{density:.2f}", None)
