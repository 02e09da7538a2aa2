"""One drawing as one floor, with its exits, doors and the rest."""

from dataclasses import dataclass, field

import shapely
from shapely import LineString, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from throng_tools.plans import ground, openings
from throng_tools.plans.drawing import PlanError, bridged, grown, place, polygons, some, strokes
from throng_tools.plans.names import Item, by_place, name_items
from throng_tools.plans.outlines import HAIR, Joiner
from throng_tools.plans.roles import Sheet

SLIVER = 0.05  # m: half the width of a part that is too thin to stand in


@dataclass
class Storey:
    name: str
    elevation: float
    sheet: Sheet
    joiner: Joiner
    walkable: BaseGeometry = field(default_factory=Polygon)
    exits: list[Item] = field(default_factory=list)
    doors: list[Item] = field(default_factory=list)
    lines: list[Item] = field(default_factory=list)
    areas: list[Item] = field(default_factory=list)
    people: list[Item] = field(default_factory=list)

    def items(self) -> dict[str, list[Item]]:
        return {
            "exit": self.exits,
            "door": self.doors,
            "line": self.lines,
            "area": self.areas,
            "people": self.people,
        }

    def note(self, text: str) -> None:
        self.joiner.notes.append(text)


def build_storey(storey: Storey, thickness: float) -> None:
    sheet, joiner = storey.sheet, storey.joiner
    storey.exits = _exits(storey)
    storey.doors, storey.lines = _straight(storey, "doors"), _straight(storey, "lines")
    storey.areas, storey.people = _areas(storey, "areas"), _areas(storey, "people")
    obstacles = ground.obstacles_of(sheet, joiner, thickness)
    solid = obstacles.union(ground.walls_of(sheet, joiner, thickness))
    outline = (
        ground.outline_of(sheet, joiner)
        if sheet.figures("walkable")
        else ground.enclosed_by(solid, [item.shape for item in storey.exits], sheet, joiner)
    )
    # Rooms that are drawn side by side seldom meet exactly.
    outline = bridged(outline, 2 * HAIR)
    storey.walkable = without_slivers(outline.difference(solid))
    if storey.walkable.is_empty:
        raise PlanError(
            "walls and obstacles cover the whole floor. An outline among the obstacles is solid;"
            " if it is a room's wall, name its layer with --walls"
        )
    name_items(storey.items(), sheet, outline.envelope.centroid)
    _fit_doors(storey, obstacles)
    for exit_ in storey.exits:
        _fit_exit(storey, exit_, obstacles)
    storey.walkable = without_slivers(storey.walkable)
    storey.lines, storey.areas = _on_floor(storey, storey.lines), _on_floor(storey, storey.areas)


def without_slivers(shape: BaseGeometry) -> BaseGeometry:
    return shapely.union_all([part for part in polygons(shape) if _is_wide(part)])


def _is_wide(part: Polygon) -> bool:
    # Shrinking is slow, and no sliver has this much area for its outline.
    return part.area > 2 * SLIVER * part.length or not part.buffer(-SLIVER).is_empty


def _areas(storey: Storey, role: str) -> list[Item]:
    areas = storey.joiner.areas(storey.sheet.figures(role), role)
    return by_place([Item(area.shape, area.figure) for area in areas])


def _exits(storey: Storey) -> list[Item]:
    found = storey.joiner.outlines(storey.sheet.figures("exits"), "exits")
    items = [Item(area.shape, area.figure) for area in found.areas]
    for figure in found.loose:
        for line in strokes(figure.shape):
            if (straight := openings.chord(line)) is None:
                raise PlanError(
                    "an exit is a straight line or a closed outline, but "
                    + storey.joiner.gap_text(line, found.chains(), "exits")
                )
            items.append(Item(straight, figure))
    if short := [place(item.shape) for item in items if item.shape.length < openings.NARROWEST]:
        storey.note(f"Ignored exits under {openings.NARROWEST} m wide: {some(short)}.")
    return by_place([item for item in items if item.shape.length >= openings.NARROWEST])


def _straight(storey: Storey, role: str) -> list[Item]:
    items, others = {}, []
    for figure in storey.sheet.figures(role):
        line = openings.chord(figure.shape) if isinstance(figure.shape, LineString) else None
        if line is None or line.length < openings.NARROWEST:
            others.append(place(figure.shape))
        else:
            items[shapely.to_wkt(line.normalize(), rounding_precision=2)] = Item(line, figure)
    if others:
        storey.note(f"Ignored in {role}, as too short or not a straight line: {some(others)}.")
    return by_place(list(items.values()))


def _fit_line(storey: Storey, item: Item, obstacles: BaseGeometry) -> LineString | None:
    (drawn,) = strokes(item.shape)
    line = openings.trimmed(drawn, storey.walkable)
    if line is None:
        passage = openings.passage(drawn, storey.walkable).difference(obstacles)
        opened = storey.walkable.union(
            shapely.union_all([p for p in polygons(passage) if p.intersects(storey.walkable)])
        )
        if (line := openings.trimmed(drawn, opened)) is None:
            return None
        storey.walkable = opened
        storey.note(f"Opened the wall for {item.name} at {place(line)}.")
    if line.length < drawn.length - SLIVER:
        storey.note(
            f"Cut {item.name} from {drawn.length:.2f} m to its opening, {line.length:.2f} m."
        )
    return line


def _fit_doors(storey: Storey, obstacles: BaseGeometry) -> None:
    """A door that is left out changes nothing."""
    drawn = [line for figure in storey.sheet.figures("doors") for line in strokes(figure.shape)]
    swings = STRtree([line for line in drawn if openings.chord(line) is None])
    doors, storey.doors, others = storey.doors, [], []
    for door in doors:
        walkable, notes = storey.walkable, len(storey.joiner.notes)
        # A leaf that stands open against a wall must not make a hole in it.
        is_leaf = len(swings.query(door.shape, "dwithin", openings.ON)) > 0
        line = _fit_line(storey, door, grown(door.shape, 1) if is_leaf else obstacles)
        if line is not None and (line := openings.jamb_to_jamb(line, storey.walkable)) is not None:
            door.shape = line
            storey.doors.append(door)
        else:
            storey.walkable = walkable
            del storey.joiner.notes[notes:]
            others.append(place(door.shape))
    if others:
        storey.note(f"Ignored in doors, as across no opening within the floor: {some(others)}.")


def _fit_exit(storey: Storey, exit_: Item, obstacles: BaseGeometry) -> None:
    drawn = exit_.shape
    if isinstance(drawn, Polygon):
        if not without_slivers(drawn.intersection(storey.walkable)).is_empty:
            return
        if (side := openings.threshold(drawn, storey.walkable)) is not None:
            storey.note(f"{exit_.name} lies outside the floor, so its near side is the exit.")
            exit_.shape = side
    line = _fit_line(storey, exit_, obstacles) if isinstance(exit_.shape, LineString) else None
    if line is None:
        raise PlanError(
            f"the exit {exit_.name} at {place(drawn)} is off the floor or inside an obstacle, with"
            f" its middle {drawn.centroid.distance(storey.walkable):.2f} m from where people can"
            " walk. Move it onto the floor's outline"
        )
    exit_.shape = line


def _on_floor(storey: Storey, items: list[Item]) -> list[Item]:
    kept = []
    for item in items:
        if item.shape.intersection(storey.walkable).length > openings.NARROWEST:
            kept.append(item)
        else:
            storey.note(f"Ignored {item.name} at {place(item.shape)}: it is off the floor.")
    return kept
