"""Doors and corridors: `design` against the guidelines, and `laboratory` against experiments."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from throng_tools.validation.measures import crossing_times, density_and_speed, flow_of, weidmann
from throng_tools.validation.prediction import recorded_figures
from throng_tools.validation.trial import Changes, Finding, Trial, within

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


def door_scene(width: float, people: int) -> Changes:
    """Changes to the scene `door`."""
    half = max(4, width + 2)
    back = -0.3 - people / (6 * half)
    room = [min(back, -14), -half, 0, half]
    boxes = [room, [0, -width / 2, 0.4, width / 2], [0.4, -half, 4, half]]
    return {
        "floors.rooms.walkable": [{"box": box} for box in boxes],
        "exits.out.line": [[4, -half], [4, half]],
        "groups.crowd.area": {"box": [back, -half, -0.3, half]},
        "groups.crowd.count": people,
    }


def _door_flow(trial: Trial, width: float) -> float:
    line = [(0.2, -width / 2), (0.2, width / 2)]
    runs = trial.each_seed("door", door_scene(width, round(60 + 50 * width)))
    return float(np.mean([flow_of(crossing_times(run.trajectory(), line)) for run in runs]))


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


def measured_doors(trial: Trial) -> Iterator[Finding]:
    """The error is that to the nearer end of the measured range, and 0 within it."""
    errors = []
    for width, (low, high) in MEASURED_FLOWS.items():
        if width > 0.5:
            flow = _door_flow(trial, width)
        elif trial.recordings:
            figure = recorded_figures(trial, BOTTLENECK_FILE)["flow"]
            flow, (low, high) = figure.value, figure.measured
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
    for name, figure in recorded_figures(trial, TWO_WAY_FILE).items():
        recorded = figure.measured[0]
        passed = abs(figure.value / recorded - 1) <= 0.15
        yield Finding(name, f"{recorded:.2f} ± 15%", f"{figure.value:.2f}", passed)


def jam(trial: Trial) -> Iterator[Finding]:
    """People who shuffle on the spot have speed but no flow. Both figures are the program's own."""
    for width in 0.7, 1.2:
        jambs = [[39.8, 0, 40, 1.5 - width / 2], [39.8, 1.5 + width / 2, 40, 3]]
        changes = {"floors.corridor.obstacles": [{"box": box} for box in jambs]}
        runs = trial.each_seed("jam", changes, to_end=False)
        samples = pd.concat(run.table("areas") for run in runs).query("time >= 40")
        counts = [run.table("flows").query("kind == 'line' and time >= 40") for run in runs]
        flow = np.mean([np.ptp(c.forward - c.backward) / np.ptp(c.time) for c in counts]) / 3
        subject = f"density times speed over the flow, behind a door of {width} m"
        yield within(subject, (samples.density * samples.speed).mean() / flow, 0.85, 1.15)
