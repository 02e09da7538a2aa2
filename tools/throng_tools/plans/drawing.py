"""What a plan holds, whichever format it came in."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import shapely
from shapely import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

GRID = 1e-4  # m, to which lines are rounded where they are joined
MAX_BYTES = 256 << 20
MAX_COORDINATE = 1e12  # in any unit; map coordinates in millimetres reach 1e10


class PlanError(Exception):
    """The plan cannot become a scenario. The text gives the cause and the mend."""


@dataclass(frozen=True)
class Figure:
    """A Polygon is filled, as a hatch is. An outline is a closed LineString."""

    layer: str
    shape: Point | LineString | Polygon
    name: str = ""  # from the attribute of its block, or a feature's property
    width: float = 0  # of a line that has one
    values: Mapping[str, str] = field(default_factory=dict)  # attributes or properties


@dataclass(frozen=True)
class Label:
    layer: str
    text: str
    point: Point
    height: float = 0


@dataclass
class Drawing:
    path: Path
    unit: str | None = None  # of the coordinates, as the file states it
    figures: list[Figure] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    kinds: dict[str, Counter[str]] = field(default_factory=dict)  # what each layer holds
    unread: dict[str, Counter[str]] = field(default_factory=dict)  # the part with no outline
    hidden: set[str] = field(default_factory=set)  # layers that are off or frozen
    notes: list[str] = field(default_factory=list)

    def count(self, layer: str, kind: str, *, read: bool = True) -> None:
        self.kinds.setdefault(layer, Counter())[kind] += 1
        if not read:
            self.unread.setdefault(layer, Counter())[kind] += 1


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise PlanError(f"cannot be read: {error.strerror}") from error
    if len(data) > MAX_BYTES:
        raise PlanError(f"is over {MAX_BYTES >> 20} MB; save only the layers that are needed")
    if not data.strip():
        raise PlanError("is empty")
    return data


def place(shape: BaseGeometry) -> str:
    """Where to look for something, in the scenario's metres."""
    point = shape.centroid
    return f"({round(point.x, 2) + 0.0:.2f}, {round(point.y, 2) + 0.0:.2f})"


def some(items: list[str], most: int = 6) -> str:
    rest = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


def tally(kinds: Counter[str]) -> str:
    return ", ".join(f"{count} {kind}" for kind, count in sorted(kinds.items()))


def printable(text: str) -> str:
    """A plan's text on one line, with nothing that a terminal or a YAML comment would act on."""
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def polygons(shape: BaseGeometry) -> list[Polygon]:
    parts = shapely.get_parts(shapely.get_parts(shape))  # a collection may hold multi-parts
    return [part for part in parts if isinstance(part, Polygon) and not part.is_empty]


def strokes(shape: BaseGeometry) -> list[LineString]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if isinstance(part, LineString) and not part.is_empty]


def ends(line: LineString) -> tuple[Point, Point]:
    return Point(line.coords[0]), Point(line.coords[-1])


def grown(shape: BaseGeometry, distance: float) -> BaseGeometry:
    """Wider all round, or narrower, with corners that stay corners."""
    wider = shape.buffer(distance, cap_style="square", join_style="mitre")
    return shapely.make_valid(wider, method="structure", keep_collapsed=False)  # mitres can cross


def bridged(shape: BaseGeometry, gap: float) -> BaseGeometry:
    """With every gap narrower than this filled."""
    # Each edge comes back almost onto itself, which only an overlay on a grid survives.
    both = [shape, grown(grown(shape, gap / 2), -gap / 2)]
    return shapely.union_all(polygons(shapely.union_all(both, grid_size=GRID)))


def name_among(values: Mapping[str, str]) -> str:
    """The attribute or property that names a thing. Keys are in lower case."""
    keys = ("name", "label", "ref", "mark", "tag", "gate", "exit", "door", "no", "id")
    return next((values[key] for key in keys if values.get(key, "").strip()), "")
