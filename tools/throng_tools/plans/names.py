"""Names that a planner knows again, and that can be typed after --set."""

import math
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field

from shapely import Point, STRtree
from shapely.geometry.base import BaseGeometry

from throng_tools.plans.drawing import Figure, Label
from throng_tools.plans.roles import Sheet

LABEL_REACH = 3.0  # m, or as many heights of the text
LONGEST = 40  # letters, so that a name with its number stays under the engine's 200 bytes
COMPASS = ("east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east")


@dataclass
class Item:
    """An exit, a door, a group or the like."""

    shape: BaseGeometry
    figure: Figure | None = None
    name: str = ""
    keys: dict[str, float] = field(default_factory=dict)  # further keys for the scenario


def slug(text: str) -> str:
    """`Gate 4` becomes `gate-4`."""
    letters = unicodedata.normalize("NFC", text).lower()
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in letters)
    return "-".join(kept.split())[:LONGEST].strip("-")


def name_items(kinds: dict[str, list[Item]], sheet: Sheet, centre: Point) -> None:
    """By a figure's own name, else by a label, else by kind and place. Names may yet repeat."""
    everything = [(kind, item) for kind, items in kinds.items() for item in items]
    for _, item in everything:
        item.name = slug(item.figure.name) if item.figure else ""
    _take_labels(everything, sheet)
    for kind, item in everything:
        if not item.name:
            item.name = f"{kind}-{_bearing(item.shape, centre)}" if item.figure else kind
        elif not item.name[0].isalpha():
            item.name = f"{kind}-{item.name}"


def make_distinct(items: list[Item]) -> None:
    """Numbers those that share a name, in the order given."""
    uses = Counter(item.name for item in items)
    taken, numbers = {name for name in uses if uses[name] == 1}, Counter[str]()
    for item in items:
        stem = item.name
        while uses[stem] > 1 and (item.name == stem or item.name in taken):
            numbers[stem] += 1
            item.name = f"{stem}-{numbers[stem]}"
        taken.add(item.name)


def by_place(items: list[Item]) -> list[Item]:
    """West to east, then south to north: an order that saving the plan again does not change."""
    return sorted(items, key=lambda item: [round(v, 2) for v in item.shape.centroid.coords[0]])


def by_name(items: list[Item]) -> list[Item]:
    """With `gate-10` after `gate-9`."""
    return sorted(items, key=lambda item: re.sub(r"\d+", lambda n: n[0].zfill(LONGEST), item.name))


def _take_labels(everything: list[tuple[str, Item]], sheet: Sheet) -> None:
    """A label names one thing: on its own layer if it can, an exit before the rest, the nearest."""
    labels = [label for label in sheet.drawing.labels if _may_name(label, sheet)]
    tree, offers = STRtree([item.shape for _, item in everything]), []
    for label in labels:
        for number in tree.query(label.point, "dwithin", LABEL_REACH * max(1, label.height)):
            kind, item = everything[number]
            if item.figure is None:
                continue
            distance, own = item.shape.distance(label.point), label.layer == item.figure.layer
            # A bare number on another layer is as likely a dimension, unless it is short.
            fits = label.layer not in sheet.roles and not re.fullmatch(r"[\d.,]{3,}", label.text)
            is_room = kind in ("people", "area")
            if (own or fits) and not (is_room and distance > 0):
                offers.append(((not own, is_room, distance, label.text, number), label, item))
    used = {label for _, label, item in offers if item.name == slug(label.text)}
    for _, label, item in sorted(offers, key=lambda offer: offer[0]):
        if not item.name and label not in used:
            item.name = slug(label.text)
            used.add(label)


def _may_name(label: Label, sheet: Sheet) -> bool:
    shown = label.layer in sheet.roles or label.layer not in sheet.drawing.hidden | sheet.ignored
    return shown and "=" not in label.text and bool(slug(label.text))


def _bearing(shape: BaseGeometry, centre: Point) -> str:
    angle = math.atan2(shape.centroid.y - centre.y, shape.centroid.x - centre.x)
    return COMPASS[round(angle / (math.pi / 4)) % 8]
