"""Where people start, and how many."""

import re

import shapely
from shapely import Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from throng_tools.plans.drawing import PlanError, place, polygons, some
from throng_tools.plans.names import Item
from throng_tools.plans.storey import Storey, without_slivers
from throng_tools.plans.units import number

USUAL_DENSITY = 0.5  # per m², where nothing says how many
MOST_DENSE = 8  # per m², about what the engine can place
RANGES = {
    "count": (0, 2e9),
    "density": (0, MOST_DENSE),
    "radius": (0.1, 1),
    "speed": (0.01, 10),
    "delay": (0, 1e6),
}
SYNONYMS = {"number": "count", "people": "count"}
SETTING = re.compile(r"(\w+)\s*=\s*(\S+?)[,;]?(?=\s|$)")


def place_people(storey: Storey, closed: BaseGeometry, *, everywhere: bool) -> None:
    """Cuts each group's area to where it can stand and leave from, and reads its settings."""
    if not closed.is_empty:
        parts = sorted(polygons(closed), key=lambda part: -part.area)
        sizes = [f"{part.area:.1f} m² at {place(part.representative_point())}" for part in parts]
        storey.note(f"No exit can be reached from, and nobody starts in: {some(sizes)}.")
    if everywhere:
        storey.people = [Item(storey.walkable, name="people")]
    _read_settings(storey)
    exits = [exit_.shape for exit_ in storey.exits if isinstance(exit_.shape, Polygon)]
    free = storey.walkable.difference(shapely.union_all([closed, *exits]))
    # Where areas overlap the smaller holds, as a front row does within the stalls.
    groups = sorted(storey.people, key=lambda group: group.shape.area)
    areas = STRtree([group.shape for group in groups])
    for index, (group, drawn) in enumerate(zip(groups, areas.geometries, strict=True)):
        smaller = shapely.union_all([areas.geometries[n] for n in areas.query(drawn) if n < index])
        group.shape = without_slivers(drawn.difference(smaller).intersection(free))
        if group.shape.is_empty:
            raise PlanError(
                f"the area of {group.name} at {place(drawn)} has no way to an exit, is off the"
                " floor, or is covered by other areas. Look for a door that is drawn shut"
            )


def count_people(storeys: list[Storey], count: int | None, density: float | None) -> None:
    """A flag replaces what the plan says."""
    groups = [group for storey in storeys for group in storey.people]
    for storey in storeys:
        unsaid = [g.name for g in storey.people if not g.keys.keys() & {"count", "density"}]
        if count is None and density is None and unsaid:
            storey.note(
                f"Nothing says how many people start in {some(unsaid)}, so {USUAL_DENSITY} per m²"
                " is assumed. Give --count or --density."
            )
        elif (count is not None or density is not None) and len(unsaid) < len(storey.people):
            storey.note("The flag replaces the numbers of people that the plan gives.")
    shares = _shares(count, [group.shape.area for group in groups]) if count is not None else []
    for index, group in enumerate(groups):
        said = group.keys.pop("count", None), group.keys.pop("density", USUAL_DENSITY)
        if shares:
            heads = shares[index]
        elif density is None and said[0] is not None:
            heads = round(said[0])
        else:
            heads = round((density or said[1]) * group.shape.area)
        if heads > MOST_DENSE * group.shape.area:
            raise PlanError(
                f"{heads:,} people do not fit the {group.shape.area:,.1f} m² of {group.name}:"
                f" that is over {MOST_DENSE} per m². Check the number and the plan's unit"
            )
        group.keys = {"count": heads} | group.keys
    if not any(group.keys["count"] for group in groups):
        raise PlanError("nobody starts anywhere; give --count or a higher --density")


def _shares(count: int, areas: list[float]) -> list[int]:
    """In proportion, with the rest going to the largest remainders."""
    exact = [count * area / sum(areas) for area in areas]
    shares = [int(share) for share in exact]
    for index in sorted(range(len(areas)), key=lambda n: shares[n] - exact[n])[
        : count - sum(shares)
    ]:
        shares[index] += 1
    return shares


def _read_settings(storey: Storey) -> None:
    """From attributes and properties, and from texts such as `count=40` within an area."""
    sheet = storey.sheet
    for group in storey.people:
        for key, text in group.figure.values.items() if group.figure else ():
            # Blocks use NUMBER for a room's number, so only the plain words count here.
            if key in RANGES and text.strip():
                _set(group, key, text)
    unused = []
    for label in sheet.drawing.labels:
        if label.layer in sheet.drawing.hidden | sheet.ignored and label.layer not in sheet.roles:
            continue
        for word, text in SETTING.findall(label.text):
            around = [group for group in storey.people if group.shape.covers(label.point)]
            key = SYNONYMS.get(word.lower(), word.lower())
            if key in RANGES and around:
                _set(min(around, key=lambda group: group.shape.area), key, text)
            elif key in RANGES or around:
                unused.append(f"{word}={text} at {place(label.point)}")
    if unused:
        storey.note(f"Ignored settings that are unknown or in no area of people: {some(unused)}.")


def _set(group: Item, key: str, text: str) -> None:
    what = f"the {key} of {group.name} at {place(group.shape)}"
    value = number(text, what, *RANGES[key])
    if key == "count" and (not value.is_integer() or re.search(r"\.\d{3}$", text)):
        raise PlanError(f"{what} is {text!r}; write a whole number, with no mark for thousands")
    if group.keys.setdefault(key, value) != value:
        raise PlanError(f"{what} is given as both {group.keys[key]:g} and {value:g}; delete one")
    if {"count", "density"} <= group.keys.keys():
        raise PlanError(f"{group.name} has both a count and a density; delete one")
