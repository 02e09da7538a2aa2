"""Builds scenarios from shapely's shapes."""

import numpy as np
import pytest
import shapely
from shapely import affinity

RADIUS = 0.16  # m, the default

both_calibrations = pytest.mark.parametrize("calibration", ["design", "none"])


def slow(*values):
    """A parameter whose case is left out under the sanitizers."""
    return pytest.param(*values, marks=pytest.mark.slow)


def long(*values):
    """A parameter whose case runs only with -m long."""
    return pytest.param(*values, marks=[pytest.mark.slow, pytest.mark.long])


LOCAL_MODELS = ["implicit", "power-law", "social-force", "rvo", "personal-space"]
MODELS = ["orca", "lookahead", "continuum", "continuum-lookahead", "hybrid", *LOCAL_MODELS]


def over_models(calibrations, quick=("design", "laboratory", "none")):
    """Runs a test for each model with `calibrations(name)`. Only ORCA's `quick` are not slow."""
    cases = [
        pytest.param(
            {"name": name, "calibration": calibration},
            id=f"{name}, {calibration}",
            marks=() if name == "orca" and calibration in quick else pytest.mark.slow,
        )
        for name in MODELS
        for calibration in calibrations(name)
    ]
    return pytest.mark.parametrize("model", cases)


every_model = over_models(lambda name: ["design", "none"])
# For what models share: each of them calibrated, and one as published.
each_model_once = over_models(
    lambda name: ["design", "none"] if name == "orca" else ["design"], quick=["design"]
)


def line(x0, y0, x1, y1):
    return shapely.LineString([(x0, y0), (x1, y1)])


def spots(*points):
    return shapely.MultiPoint(points)


def scene(walkable, exits, *groups, **more):
    """One floor. `exits` are lines or areas; each group is a dict."""
    return {
        "floors": [{"name": "ground", "walkable": walkable}],
        "exits": [{"area" if shape.area else "line": shape} for shape in exits],
        "groups": list(groups),
        **more,
    }


def passage(width, length, each_way, **more):
    """Two crowds that swap rooms. It has to be `stacked`, which names its exits."""
    floor = (
        shapely.box(-4, -2, 0, 2)
        | shapely.box(0, -width / 2, length, width / 2)
        | shapely.box(length, -2, length + 4, 2)
    )
    return scene(
        floor,
        [line(length + 4, -2, length + 4, 2), line(-4, -2, -4, 2)],
        {"area": shapely.box(-4, -2, 0, 2), "count": each_way, "exits": ["exit1"]},
        {"area": shapely.box(length, -2, length + 4, 2), "count": each_way, "exits": ["exit2"]},
        **more,
    )


def written(value, angle=0, shift=(0, 0)):
    """Writes out every shape in a scenario, turned about the origin by degrees and then moved."""
    if isinstance(value, dict):
        return {key: written(item, angle, shift) for key, item in value.items()}
    if isinstance(value, list):
        return [written(item, angle, shift) for item in value]
    if not isinstance(value, shapely.Geometry):
        return value
    shape = affinity.translate(affinity.rotate(value, angle, origin=(0, 0)), *shift)
    return shape.wkt if shape.area else np.round(shapely.get_coordinates(shape), 6).tolist()


def anyhow(scenario, random):
    """The scenario at a random angle and offset to the grid."""
    return written(scenario, random.uniform(0, 360), random.uniform(-8, 8, 2))


def stacked(scenarios):
    """Many scenarios in one run, on floors that share nothing. Names get `-NUMBER` appended."""
    on_a_floor = ("zones", "exits", "groups", "doors", "sources", "stairs", "smoke")
    whole = {key: [] for key in ("floors", "links", *on_a_floor)}
    for number, scenario in enumerate(scenarios):
        for key, items in whole.items():
            for place, original in enumerate(scenario.get(key, []), 1):
                item = {"name": f"{key[:-1]}{place}", **original}
                if key in on_a_floor:
                    item.setdefault("floor", scenario["floors"][0]["name"])
                for field in item.keys() & {"name", "floor"}:
                    item[field] = f"{item[field]}-{number}"
                for field in item.keys() & {"between", "exits"}:
                    item[field] = [f"{name}-{number}" for name in item[field]]
                items.append(item)
    return {key: items for key, items in whole.items() if items}


def with_goals(throng, starts, goals, **columns):
    """A group whose people each have a goal. Writes its file."""
    table = np.column_stack([starts, goals, *columns.values()])
    rows = [",".join(f"{value:.6f}" for value in row) for row in table]
    header = ",".join(["x", "y", "goal_x", "goal_y", *columns])
    throng.write("\n".join([header, *rows, ""]), "goals.csv")
    return {"positions": "goals.csv"}
