"""Random scenarios that everyone can leave. A seed gives the same scenario every time."""

from random import Random
from typing import Any

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from throng_tools.locks.layout import LAST_CLOSURE, Item, Layout, Place, random_layout

MODELS = (
    "orca",
    "lookahead",
    "continuum",
    "continuum-lookahead",
    "hybrid",
    "implicit",
    "power-law",
    "social-force",
    "rvo",
    "personal-space",
)
# Seven, so that each comes with every model.
URGENCIES: list[dict[str, str]] = [{}] * 4 + [
    {"urgency": u} for u in ("calm", "hurried", "competitive")
]
ROUTINGS = ("shortest", "congestion")

LONGEST_WAIT = 60  # s, of a delay or at a waypoint
# s for each person and leg. That is several times what the narrowest door takes.
ALLOWANCE = 8
WALKING_TIME = 120  # s


def _free_spot(layout: Layout, place: Place) -> shapely.Point:
    """One where a body is clear of the pillars."""
    while True:
        spot = place.spot(layout.random, layout.radius + 0.05)
        if layout.floors[place.floor].contains(spot.buffer(layout.radius + 0.04)):
            return spot


def _crowd(layout: Layout, room: Place, exit_name: str, crowding: float) -> Item:
    random = layout.random
    count = max(1, round(room.area.area * crowding * random.uniform(0.7, 1)))
    crowd = {"floor": room.floor, "area": room.area, "count": count, "exits": [exit_name]}
    if random.random() < 0.15:
        crowd["delay"] = {"uniform": [0, random.randint(5, LONGEST_WAIT)]}
    return crowd


def _crowds(layout: Layout) -> list[Item]:
    """The first two mostly swap ends."""
    random = layout.random
    names = [door["name"] for door in layout.exits]
    starts = [(layout.rooms[0], "east")]
    if random.random() < 0.85:
        starts.append((layout.rooms[-1], "west"))
    if "side" in names or random.random() < 0.2:
        starts.append((random.choice(layout.rooms), names[-1]))
    # Bodies cover at most about a quarter of a room that all of them start in.
    most = 0.08 / layout.radius**2 / max(sum(r == room for r, _ in starts) for room in layout.rooms)
    crowding = min(most, random.choice([0.3, 0.8, 1.5, 2, 2.5]))
    return [_crowd(layout, room, name, crowding) for room, name in starts]


def _late_starters(layout: Layout) -> list[Item]:
    """People who stand in corridors and on stairs."""
    random = layout.random
    return [
        {
            "floor": place.floor,
            "positions": shapely.MultiPoint([_free_spot(layout, place)]),
            "delay": random.randint(10, LONGEST_WAIT),
        }
        for place in layout.passages
        if random.random() < 0.5
    ]


def _waypoint(layout: Layout) -> Item:
    random = layout.random
    place = random.choice(layout.rooms + layout.passages)
    stay = random.choice([{}, {"wait": random.randint(1, 6)}, {"until": LONGEST_WAIT}])
    return {
        "name": "stop",
        "floor": place.floor,
        "point": _free_spot(layout, place),
        "radius": round(random.uniform(0.7, 2), 1),
        **stay,
    }


def _time_limit(groups: list[Item]) -> int:
    legs = sum(group.get("count", 1) * (1 + 2 * len(group.get("route", []))) for group in groups)
    return int(max(LAST_CLOSURE, LONGEST_WAIT) + WALKING_TIME + ALLOWANCE * legs)


def _written(value: Any, angle: float, shift: tuple[float, float]) -> Any:
    """Writes out every shape, turned by degrees and then moved."""
    if isinstance(value, dict):
        return {key: _written(item, angle, shift) for key, item in value.items()}
    if isinstance(value, list):
        return [_written(item, angle, shift) for item in value]
    if not isinstance(value, BaseGeometry):
        return value
    shape = affinity.translate(affinity.rotate(value, angle, origin=(0, 0)), *shift)
    if shape.area:
        return shapely.to_wkt(shape, rounding_precision=5)
    points = np.round(shapely.get_coordinates(shape, include_z=shape.has_z), 5).tolist()
    return points[0] if isinstance(shape, shapely.Point) else points


def random_site(seed: int) -> Item:
    """Each twenty seeds in a row have every model with each routing."""
    random = Random(seed)
    layout = random_layout(random, radius=random.choice([0.16, 0.16, 0.16, 0.2]))
    crowds = _crowds(layout)
    waypoints = [_waypoint(layout)] if random.random() < 0.3 else []
    if waypoints:
        random.choice(crowds)["route"] = ["stop"]
    urgency = URGENCIES[seed % len(URGENCIES)]
    groups = [
        {**group, "radius": layout.radius, **urgency} for group in crowds + _late_starters(layout)
    ]
    scenario = {
        "name": f"site-{seed}",
        "model": {
            "name": MODELS[seed % len(MODELS)],
            "calibration": random.choice(["design", "green-guide", "laboratory"]),
        },
        "routing": ROUTINGS[seed // len(MODELS) % len(ROUTINGS)],
        "time": {"limit": _time_limit(groups)},
        "floors": [
            {"name": name, "elevation": layout.elevations.get(name, 0), "walkable": area}
            for name, area in layout.floors.items()
        ],
        "links": layout.links,
        "stairs": layout.stairs,
        "doors": layout.doors,
        "exits": layout.exits,
        "waypoints": waypoints,
        "groups": groups,
    }
    angle = random.choice([0, random.uniform(0, 360)])
    written: Item = _written(scenario, angle, (random.uniform(0, 8), random.uniform(0, 8)))
    return {key: value for key, value in written.items() if value != []}
