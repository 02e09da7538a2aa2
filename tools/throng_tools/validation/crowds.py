"""The verification tests of crowds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from throng_tools.validation.measures import crossing_times, density_and_speed, flow_of, weidmann
from throng_tools.validation.trial import DEFAULT_MODEL, Changes, Finding, Trial, within

STAIR_SPEEDS = {"up": (0.46, 0.86), "down": (0.55, 0.89)}
STAIR_FLOWS = {"up": (0.7, 0.95), "down": (0.8, 1.05)}
SINGLE_FILE = {0.5: (0.71, 1.39), 0.9: (0.45, 1.10), 1.3: (0.19, 0.61), 1.9: (0.05, 0.31)}


def _in_order(subject: str, values: Sequence[float], *, rising: bool, digits: int = 0) -> Finding:
    holds = all(a < b if rising else a > b for a, b in pairwise(values))
    return Finding(
        subject, "rises" if rising else "falls", ", ".join(f"{v:.{digits}f}" for v in values), holds
    )


def _mean_speed(samples: pd.DataFrame) -> float:
    return float((samples.speed * samples["count"]).sum() / samples["count"].sum())


def fundamental_diagram(trial: Trial) -> Iterator[Finding]:
    """The other models fill only the stretch that the probes feel within 30 s."""
    for density in 0.5, 1, 2, 3, 4, 5, 6:
        changes: Changes = {"groups.crowd.density": density}
        if trial.model != DEFAULT_MODEL:
            stretch = {"box": [498 - 36 * weidmann(density) - 12, 0, 530, 10]}
            changes = {**changes, "groups.crowd.area": stretch, "time.limit": 30}
        result = trial.run("rimea-04", changes, to_end=False)
        speed = _mean_speed(result.table("areas").query("time >= 10"))
        counts = result.table("flows").query("kind == 'line' and time >= 10")
        passing = (counts.forward - counts.backward).diff().sum() / np.ptp(counts.time) / 10
        wanted = weidmann(density)
        low, high = max(wanted - 0.15, 0), wanted + 0.15
        yield within(f"speed at {density} per m²", speed, low, high, "m/s", x=density)
        low, high = max(density * wanted - 0.35, 0), density * wanted + 0.35
        yield within(f"flow at {density} per m²", passing, low, high, "per metre and second")


def building(trial: Trial) -> Iterator[Finding]:
    def time(speed: object) -> float:
        changes = {f"groups.{name}.speed": speed for name in ("ground", "first", "second")}
        return trial.run("rimea-08", {**changes, "output.fps": 0}).time

    times = [time(speed) for speed in (0.5, 1, 1.5)]
    yield _in_order("time at 0.5, 1 and 1.5 m/s", times, rising=False)
    yield _in_order(
        "time at 1 m/s, and at 0.4 to 1.6", [times[1], time({"uniform": [0.4, 1.6]})], rising=True
    )


def half_the_exits(trial: Trial) -> Iterator[Finding]:
    shut = {"exits.north-west.shut": 0, "exits.north-east.shut": 0}
    four, two = (trial.run("rimea-09", {**changes, "output.fps": 0}).time for changes in ({}, shut))
    yield within("time with two doors over that with four", two / four, 1.8, 2.2)


def near_and_far_exit(trial: Trial) -> Iterator[Finding]:
    """Equal doors empty together if the far one has fewer by what passes in its extra 5 s."""
    runs = trial.each_seed("rimea-11", {"output.fps": 0, "routing": "congestion"})
    far = float(np.mean([run.summary["exits"]["far"]["count"] for run in runs]))
    yield within("people at the far exit, by hand 497", far, 0.95 * 497, 1.05 * 497)
    time = float(np.mean([run.time for run in runs]))
    yield within("time, at 1 to 1.33 a second for each door", time, 500 / 1.33 + 8, 500 + 8, "s")


def _passage(width: float, length: float) -> Changes:
    end = length + 10
    boxes = [[-10, -5, 0, 5], [0, -width / 2, length, width / 2], [length, -5, end, 5]]
    return {
        "floors.rooms.walkable": [{"box": box} for box in boxes],
        "exits.out.line": [[end, -width / 2], [end, width / 2]],
        "measure.areas.second.area": {"box": [end - 2, -1, end, 1]},
    }


def bottlenecks(trial: Trial) -> Iterator[Finding]:
    def through(width: float, length: float) -> float:
        runs = trial.each_seed("rimea-12", _passage(width, length))
        line = [(length, -width / 2), (length, width / 2)]
        return float(np.mean([crossing_times(run.trajectory(), line).max() for run in runs]))

    widths = [through(width, 5) for width in (0.8, 1, 1.2)]
    yield _in_order(
        "time through 0.2 and 5 m of passage", [through(1, 0.2), widths[1]], rising=True
    )
    yield _in_order("time through widths of 0.8, 1 and 1.2 m", widths, rising=False)
    densities = (
        trial.run("rimea-12")
        .table("areas")
        .query("20 <= time <= 80")
        .groupby("name")
        .density.mean()
    )
    yield within("density before the first opening", densities["first"], 2.15, 10, "per m²")
    yield within("density before the second", densities["second"], 0, 2.15, "per m²")


def crowded_stair(trial: Trial) -> Iterator[Finding]:
    downward = {"stairs.flight.bottom": [7, 0, 0], "stairs.flight.top": [2, 0, 3]}
    speeds = []
    for way, changes in ("up", {}), ("down", downward):
        runs = trial.each_seed("rimea-13", changes)
        samples = pd.concat(run.table("areas") for run in runs)
        speeds.append(_mean_speed(samples[samples.density.between(0.75, 1.25)]))
        yield within(f"speed {way} at 0.75 to 1.25 per m²", speeds[-1], *STAIR_SPEEDS[way], "m/s")
        flow = np.mean([flow_of(run.table("people").exit_time) for run in runs]) / 2
        found = within(f"flow {way}", float(flow), *STAIR_FLOWS[way], "per metre and second")
        yield replace(found, source="Our assumption")
    yield _in_order("speed up, then down", speeds, rising=True, digits=2)


def wide_corner(trial: Trial) -> Iterator[Finding]:
    runs = trial.each_seed("rimea-15", {"output.fps": 0})
    times = [
        float(np.mean([run.last_out(way) for run in runs])) for way in ("short", "corner", "long")
    ]
    yield _in_order("time on the short way, round the corner, on the long way", times, rising=True)


def single_file(trial: Trial) -> Iterator[Finding]:
    for density, window in SINGLE_FILE.items():
        places = [[round(x, 3), 0.25] for x in np.arange(0.3, 199.7, 1 / density)]
        result = trial.run("rimea-16", {"groups.file.positions": places}, to_end=False)
        _, speed = density_and_speed(result.trajectory(), (60, 0, 170, 0.5), 10, 29)
        yield within(f"speed at {density} people a metre", speed, *window, "m/s")


def exit_flow(trial: Trial) -> Iterator[Finding]:
    flows = [
        flow_of(run.table("people").exit_time)
        for run in trial.each_seed("imo-04", {"output.fps": 0})
    ]
    yield within("highest flow through 1 m", max(flows), 0, 1.33, "people a second")


def counterflow(trial: Trial) -> Iterator[Finding]:
    def time(against: int) -> float:
        runs = trial.each_seed("imo-08", {"groups.against.count": against, "output.fps": 0})
        return float(np.mean([run.last_out("crossing") for run in runs]))

    yield _in_order(
        "time against 0, 10, 50 and 100", [time(n) for n in (0, 10, 50, 100)], rising=True
    )
