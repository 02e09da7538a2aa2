"""The verification tests of how one person walks, starts and chooses."""

from collections.abc import Iterator

import numpy as np
import pedpy
import shapely
from scipy import stats

from throng_tools.validation.trial import Finding, Trial, within

STAIR_RUN = 8.66  # m in plan


def corridor(trial: Trial) -> Iterator[Finding]:
    yield within("time for 40 m at 1.33 m/s", trial.run("rimea-01").time, 26, 34, "s")


def stair(trial: Trial) -> Iterator[Finding]:
    for scene, way, speed in ("rimea-02", "up", 0.5), ("rimea-03", "down", 0.65):
        walks = trial.run(scene).trajectory()
        time = walks.data.x.between(0, STAIR_RUN).sum() / walks.frame_rate
        exact = STAIR_RUN / speed
        yield within(f"time {way} at {speed} m/s", time, 0.95 * exact, 1.05 * exact, "s")


def delays(trial: Trial) -> Iterator[Finding]:
    result = trial.run("rimea-05")
    walks = result.trajectory()
    rows = walks.data.sort_values("frame")
    moved = rows[["x", "y"]].groupby(rows.id).diff().abs().sum(axis=1) > 0
    starts = rows[moved].groupby("id").frame.min().to_numpy() / walks.frame_rate
    lags = starts - result.table("people").start_time
    yield within("earliest first move after the delay", lags.min(), 0, 0.3, "s")
    yield within("latest first move after the delay", lags.max(), 0, 0.3, "s")


def corner(trial: Trial) -> Iterator[Finding]:
    result = trial.run("rimea-06")
    floor = pedpy.load_walkable_area_from_ped_data_archive_hdf5(
        trajectory_file=result.folder / "trajectory.h5"
    ).polygon
    paths = [
        shapely.LineString(rows[["x", "y"]]) for _, rows in result.trajectory().data.groupby("id")
    ]
    inside = sum(floor.covers(path) for path in paths)
    yield Finding("paths round the corner and through no wall", "20", str(inside), inside == 20)


def speeds_by_age(trial: Trial) -> Iterator[Finding]:
    result = trial.run("rimea-07")
    speeds = pedpy.compute_individual_speed(traj_data=result.trajectory(), frame_step=1)
    realised = speeds[speeds.frame >= 10].groupby("id").speed.mean().to_numpy()
    people = result.table("people")
    yield within(
        "largest miss of a person's own speed",
        100 * abs(realised / people.speed - 1).max(),
        0,
        5,
        "%",
    )
    bells = {p["name"]: p["speed"]["normal"] for p in result.summary["scenario"]["profiles"]}
    mean, spread = np.array([bells[name] for name in people.profile]).T
    fit = stats.kstest((realised - mean) / spread, "norm").pvalue
    yield within("Kolmogorov–Smirnov p against the ages' distributions", fit, 0.01, 1)


def assigned_exits(trial: Trial) -> Iterator[Finding]:
    people = trial.run("rimea-10").table("people")
    obeyed = int((people.exit == people.group).sum())
    yield Finding("people who take their exit", "23", str(obeyed), obeyed == 23)


def route_over_floors(trial: Trial) -> Iterator[Finding]:
    over = trial.run("rimea-14").summary["links"]["up"]["count"]
    yield Finding("people who take the quicker way, over the bridge", "20", str(over), over == 20)


def lost_exit(trial: Trial) -> Iterator[Finding]:
    taken = trial.run("iso-09").table("people").exit[0]
    yield Finding("exit taken once the near one shuts", "far", taken, taken == "far")


def smoke(trial: Trial) -> Iterator[Finding]:
    exact = 100 / (1.25 * (1 - 0.057 / 0.706))
    yield within(
        f"time for 100 m, by hand {exact:.1f} s",
        trial.run("iso-18").time,
        0.98 * exact,
        1.02 * exact,
        "s",
    )
