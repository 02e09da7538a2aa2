"""Random floor plans: rows of rooms from west to east, in which every room reaches every exit."""

from dataclasses import dataclass, field
from random import Random
from typing import Any

import shapely
from shapely import LineString, Point, Polygon, box
from shapely.geometry.base import BaseGeometry

Item = dict[str, Any]  # of a list in a scenario, with shapely's shapes for its coordinates

PIER = 0.3  # m, the least wall between two openings
SPARE = 0.2  # m by which every opening is wider than a body
RISE = 0.5  # of a stair, for each metre in plan
LAST_CLOSURE = 60  # s by which every door that shuts for a time is open again


@dataclass(frozen=True)
class Place:
    floor: str
    area: Polygon

    def spot(self, random: Random, margin: float) -> Point:
        west, south, east, north = self.area.bounds
        return Point(
            random.uniform(west + margin, east - margin),
            random.uniform(south + margin, north - margin),
        )


@dataclass
class Layout:
    """All rooms are `depth` m from south to north, and lie along y = 0."""

    random: Random
    radius: float  # m, of the largest body
    depth: float
    floors: dict[str, BaseGeometry] = field(default_factory=dict)
    rooms: list[Place] = field(default_factory=list)
    passages: list[Place] = field(default_factory=list)  # that are long, two-way and never shut
    links: list[Item] = field(default_factory=list)
    stairs: list[Item] = field(default_factory=list)
    doors: list[Item] = field(default_factory=list)
    exits: list[Item] = field(default_factory=list)
    east: float = 0  # m, how far it is built
    elevations: dict[str, float] = field(default_factory=dict)
    floor: str = "floor-0"  # of the next room

    def cover(self, floor: str, area: Polygon) -> Place:
        self.floors[floor] = shapely.union(self.floors.get(floor, Polygon()), area)
        return Place(floor, area)

    def narrowest(self) -> float:
        return 2 * self.radius + SPARE


def _across(x: float, south: float, north: float) -> LineString:
    """Its left is to the west."""
    return LineString([(x, south), (x, north)])


def _openings(layout: Layout, count: int, least: float) -> list[tuple[float, float]]:
    """The south and north ends of openings that lie side by side in a wall."""
    random = layout.random
    widest = min(2.0, (layout.depth - PIER * (count + 1)) / count)
    widths = [random.triangular(least, widest, least) for _ in range(count)]
    spare = layout.depth - sum(widths) - PIER * (count + 1)
    pier = PIER + random.uniform(0, min(spare, 1))
    south = -layout.depth / 2 + PIER + random.uniform(0, spare - (pier - PIER))
    ends = []
    for width in widths:
        ends.append((round(south, 2), round(south + width, 2)))
        south += width + pier
    return ends


def _add_room(layout: Layout) -> None:
    west, half = layout.east, layout.depth / 2
    layout.east += layout.random.randint(8, 18) / 2
    layout.rooms.append(layout.cover(layout.floor, box(west, -half, layout.east, half)))


def _closure(random: Random) -> Item:
    start = random.uniform(0, LAST_CLOSURE / 2)
    times = [[round(start, 1), round(start + random.uniform(2, LAST_CLOSURE / 2), 1)]]
    return {"shut": times, "reroute": random.random() < 0.5}


def _controls(random: Random) -> list[Item]:
    """For the openings in one wall. They leave a way in each direction in the end."""
    choices: list[list[Item]] = [
        [{}],
        [{}],
        [{}, {}],
        [_closure(random)],
        [{"max_flow": round(random.uniform(0.4, 1), 2)}],
        [{}, _closure(random)],
        [{}, {"shut": round(random.uniform(0, 15), 1)}],
        [{"one_way": "east"}, {"one_way": "west"}],
        [{"one_way": "east"}, {"one_way": "west"}],
    ]
    controls = random.choice(choices)
    return random.sample(controls, len(controls))


def _add_doorways(layout: Layout) -> None:
    """Doors in a thin wall, or corridors."""
    random = layout.random
    west = layout.east
    layout.east += random.choice([0.2, 0.4, random.randint(2, 8)])
    controls = _controls(random)
    ends = _openings(layout, len(controls), layout.narrowest())
    for control, (south, north) in zip(controls, ends, strict=True):
        place = layout.cover(layout.floor, box(west, south, layout.east, north))
        line = _across((west + layout.east) / 2, south, north)
        if "one_way" in control:
            line = line if control["one_way"] == "east" else line.reverse()
            control = {"one_way": True}
        if control:
            layout.doors.append({"floor": layout.floor, "line": line, **control})
        elif layout.east - west > 1:
            layout.passages.append(place)


def _add_flight(layout: Layout, lower: str, area: Polygon, kind: Item) -> None:
    """From the floor `lower` to the layout's own. It is a floor itself, unless those are one."""
    west, south, east, north = area.bounds
    name = lower if lower == layout.floor else f"flight-{len(layout.stairs)}"
    place = layout.cover(name, area)
    bottom, middle = layout.elevations.get(lower, 0), (south + north) / 2
    ends = {
        "bottom": Point(west, middle, bottom),
        "top": Point(east, middle, bottom + RISE * (east - west)),
    }
    stair = {"floor": name, **ends, **kind}
    layout.stairs.append({**stair, "area": area} if name == lower else stair)
    if name != lower:
        layout.links.append({"between": [lower, name], "line": _across(west, south, north)})
        layout.links.append({"between": [name, layout.floor], "line": _across(east, south, north)})
    if not kind:
        layout.passages.append(place)


def _add_flights(layout: Layout) -> None:
    """A stair that is used both ways, or an escalator for each way."""
    random = layout.random
    west, lower = layout.east, layout.floor
    layout.east += random.randint(3, 6)
    if random.random() < 0.7:
        layout.floor = f"floor-{len(layout.rooms)}"
        rise = RISE * (layout.east - west)
        layout.elevations[layout.floor] = layout.elevations.get(lower, 0) + rise
    belts = [{"kind": "escalator", f"speed_{way}": 0.5} for way in ("up", "down")]
    kinds: list[Item] = random.choice([[{}], random.sample(belts, 2)])
    for kind, (south, north) in zip(kinds, _openings(layout, len(kinds), 0.8), strict=True):
        _add_flight(layout, lower, box(west, south, layout.east, north), kind)


def _add_exits(layout: Layout) -> None:
    """One at each end, and sometimes one at the side, so that streams cross."""
    random, half = layout.random, layout.depth / 2
    for name, room, x in ("west", layout.rooms[0], 0), ("east", layout.rooms[-1], layout.east):
        ends = random.choice([(-half, half), *_openings(layout, 1, layout.narrowest() + 0.1)])
        layout.exits.append({"name": name, "floor": room.floor, "line": _across(x, *ends)})
    if random.random() < 0.3:
        room = random.choice(layout.rooms)
        x = room.spot(random, 1.5).x
        line = LineString([(x - 0.45, half), (x + 0.45, half)])
        layout.exits.append({"name": "side", "floor": room.floor, "line": line})


def _add_pillars(layout: Layout, room: Place) -> None:
    """A pair, with any gap between them, and room for a body all round the pair."""
    random = layout.random
    size, gap = random.uniform(0.1, 0.25), random.uniform(0.2, 0.8)
    centre = room.spot(random, 2 * size + gap / 2 + layout.narrowest())
    shift = size + gap / 2
    shape = random.choice(["round", "square"])
    for side in -shift, shift:
        pillar = Point(centre.x, centre.y + side).buffer(size, 3, cap_style=shape)  # type: ignore[arg-type]
        layout.floors[room.floor] -= pillar


def random_layout(random: Random, radius: float) -> Layout:
    layout = Layout(random, radius, depth=random.randint(5, 16) / 2)
    _add_room(layout)
    for _ in range(random.choice([0, 1, 1, 1, 1, 2])):
        random.choice([_add_doorways, _add_doorways, _add_flights])(layout)
        _add_room(layout)
    _add_exits(layout)
    for room in layout.rooms:
        if layout.depth >= 4 and random.random() < 0.3:
            _add_pillars(layout, room)
    return layout
