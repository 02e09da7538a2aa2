"""Whether a result depends on the numerics, and whether every seed finishes."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely
import yaml
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from throng_tools.validation.capacity import door_scene
from throng_tools.validation.measures import flow_of
from throng_tools.validation.trial import DEFAULT_MODEL, Changes, Finding, Trial

ANGLE = 30  # degrees
SEEDS_TO_FINISH = 100


def _turned_points(points: Any) -> list[list[float]]:
    """A third coordinate stays."""
    turned = np.array(points, dtype=float, ndmin=2)
    turned[:, :2] = shapely.get_coordinates(
        affinity.rotate(shapely.MultiPoint(turned[:, :2]), ANGLE, origin=(0, 0))
    )
    return [[float(number) for number in point] for point in turned]


def _shape(value: Any, folder: Path) -> BaseGeometry:
    if isinstance(value, dict):
        return shapely.box(*value["box"])
    if isinstance(value, str):
        return shapely.from_wkt((folder / value).read_text())
    return shapely.union_all([_shape(part, folder) for part in value])


def _turned(key: str, value: Any, folder: Path) -> Any:
    """Knows the forms that the suite's scenarios use."""
    if key in ("walkable", "area"):
        return shapely.to_wkt(affinity.rotate(_shape(value, folder), ANGLE, origin=(0, 0)))
    if key == "positions":
        return _turned_points(np.loadtxt(folder / value, delimiter=",", skiprows=1))
    if key in ("line", "bottom", "top"):
        return _turned_points(value) if key == "line" else _turned_points(value)[0]
    if isinstance(value, dict):
        return {name: _turned(name, item, folder) for name, item in value.items()}
    return [_turned("", item, folder) for item in value] if isinstance(value, list) else value


def _write_turned(trial: Trial, scene: str) -> Path:
    scenario = yaml.safe_load((trial.scenes / f"{scene}.yaml").read_text(encoding="utf-8"))
    path = trial.folder / f"{scene}.yaml"
    path.write_text(json.dumps(_turned("", scenario, trial.scenes)))
    return path


def numerics(trial: Trial) -> Iterator[Finding]:
    scenes = (
        ["t-junction", "rimea-09", "rimea-08"] if trial.model == DEFAULT_MODEL else ["t-junction"]
    )
    for scene in scenes:
        usual = trial.mean_time(scene)
        for name, time in (
            ("half the step", trial.mean_time(scene, {"time.step": 0.05})),
            ("half the cell", trial.mean_time(scene, {"grid.cell": 0.125})),
            (f"turned by {ANGLE}°", trial.mean_time(_write_turned(trial, scene))),
        ):
            change = time / usual - 1
            yield Finding(f"{scene}, {name}", "within 5%", f"{change:+.1%}", abs(change) < 0.05)


def door_numerics(trial: Trial) -> Iterator[Finding]:
    """The crowd is large, so that chance moves a flow by only about 1%."""

    def flow(width: float, changes: Changes) -> float:
        runs = trial.each_seed("door", {**door_scene(width, 400), "output.fps": 0, **changes})
        return float(np.mean([flow_of(run.table("people").exit_time) for run in runs]))

    for width in 0.8, 1, 2, 4:
        usual = flow(width, {})
        for name, halved in ("step", {"time.step": 0.05}), ("cell", {"grid.cell": 0.125}):
            change = flow(width, halved) / usual - 1
            subject = f"flow through {width} m, half the {name}"
            yield Finding(subject, "within 4%", f"{change:+.1%}", abs(change) <= 0.04)


def every_seed_finishes(trial: Trial) -> Iterator[Finding]:
    for scene in "imo-08", "t-junction", "stadium-block":
        runs = [
            trial.run(scene, {"output.fps": 0}, seed, to_end=False)
            for seed in range(1, SEEDS_TO_FINISH + 1)
        ]
        times = [run.time for run in runs if run.summary["inside"] == 0]
        found = f"{len(times)}, in {min(times):.0f} to {max(times):.0f} s" if times else "0"
        yield Finding(scene, str(SEEDS_TO_FINISH), found, len(times) == SEEDS_TO_FINISH)
