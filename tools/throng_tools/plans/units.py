"""Brings a drawing to metres, and asks where its unit is in doubt."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import shapely
from numpy.typing import NDArray

from throng_tools.plans.drawing import Drawing, Figure, PlanError

METRES = {
    "mm": 0.001,
    "cm": 0.01,
    "dm": 0.1,
    "m": 1.0,
    "km": 1000.0,
    "in": 0.0254,
    "ft": 0.3048,
    "us-ft": 1200 / 3937,
    "yd": 0.9144,
}
HEADER_UNITS = {
    1: "in",
    2: "ft",
    4: "mm",
    5: "cm",
    6: "m",
    7: "km",
    10: "yd",
    14: "dm",
    21: "us-ft",
}
USUAL = ("mm", "cm", "m", "in", "ft")
LARGEST_SITE = 8000  # m, the engine's limit
LIKELY_SITE = (3, 2000)  # m across
LIKELY_EXIT = (0.5, 20)  # m; one exit at least is over the first, and one under the second

Points = NDArray[np.float64]


@dataclass(frozen=True)
class Size:
    """In the drawing's units."""

    width: float
    depth: float
    exits: list[float]

    def is_likely(self, unit: str) -> bool:
        across, exits = max(self.width, self.depth), [METRES[unit] * e for e in self.exits]
        return LIKELY_SITE[0] <= METRES[unit] * across <= LIKELY_SITE[1] and (
            not exits or (max(exits) >= LIKELY_EXIT[0] and min(exits) <= LIKELY_EXIT[1])
        )

    def text(self, unit: str) -> str:
        scale = METRES[unit]
        exits = f", with exits of up to {_figure(scale * max(self.exits))} m" if self.exits else ""
        return f"{_figure(scale * self.width)} by {_figure(scale * self.depth)} m{exits}"


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def size_of(floor: list[Figure], exits: list[Figure]) -> Size:
    x0, y0, x1, y1 = shapely.total_bounds([figure.shape for figure in floor])
    widths = [2 * float(shapely.minimum_bounding_radius(figure.shape)) for figure in exits]
    return Size(x1 - x0, y1 - y0, [width for width in widths if width > 0])


def choose_unit(size: Size, stated: str | None, given: str | None) -> str:
    """A wrong unit changes every door's width, so nothing is guessed."""
    if given:
        return given
    if stated and size.is_likely(stated):
        return stated
    doubt = (
        f"the header gives the unit as {stated}, which makes the plan {size.text(stated)}"
        if stated
        else "the file gives no unit of length"
    )
    likely = [unit for unit in USUAL if size.is_likely(unit)]
    question = "Is it drawn in millimetres?" if likely[:1] == ["mm"] else "What is it drawn in?"
    choices = [*(likely or USUAL), *([stated] if stated and likely else [])]
    answers = "".join(f"\n  --units {unit:<3} makes it {size.text(unit)}" for unit in choices)
    raise PlanError(f"{doubt}. {question} Say so with one of:{answers}")


def check_size(size: Size) -> None:
    if max(size.width, size.depth) > LARGEST_SITE:
        raise PlanError(
            f"the plan is {size.text('m')}, and a site is at most {LARGEST_SITE:,} m across."
            " Check the unit, and look with --list for something drawn far from the rest"
        )


def in_metres(drawing: Drawing, unit: str) -> Drawing:
    return mapped(drawing, lambda points: points * METRES[unit], METRES[unit])


def mapped(drawing: Drawing, change: Callable[[Points], Points], scale: float) -> Drawing:
    """With every point changed, and every other length scaled."""
    shapes = shapely.transform(np.array([f.shape for f in drawing.figures], object), change)
    points = shapely.transform(np.array([label.point for label in drawing.labels], object), change)
    return replace(
        drawing,
        unit="m",
        figures=[
            replace(figure, shape=shape, width=figure.width * scale)
            for figure, shape in zip(drawing.figures, shapes, strict=True)
        ],
        labels=[
            replace(label, point=point, height=label.height * scale)
            for label, point in zip(drawing.labels, points, strict=True)
        ],
    )


def number(text: str, what: str, low: float, high: float) -> float:
    """A number that someone typed into a plan, with a decimal point or comma."""
    whole, comma, rest = text.strip().partition(",")
    try:
        # 1,200 is twelve hundred to some.
        value = math.nan if len(rest) == 3 else float(whole + ("." + rest if comma else ""))
    except ValueError:
        value = math.nan
    if not low <= value <= high:
        raise PlanError(
            f"{what} is {text!r}; write a number from {low:g} to {high:.0f},"
            " with no mark for thousands"
        )
    return value
