"""Straight flights of stairs, each a floor of its own between two others."""

from dataclasses import dataclass
from itertools import pairwise

from shapely import LineString, Point, Polygon

from throng_tools.plans import openings
from throng_tools.plans.drawing import PlanError, ends, place, strokes
from throng_tools.plans.storey import Storey, without_slivers

STEEPEST = 2  # rise over run, the engine's limit


@dataclass(frozen=True)
class Flight:
    name: str
    shape: Polygon
    lower: Storey
    upper: Storey
    bottom: LineString
    top: LineString


def flights_from(lower: Storey, upper: Storey | None) -> list[Flight]:
    """Each is an outline with a line in it that is drawn from its foot to its head."""
    figures = lower.sheet.figures("flights")
    if not figures:
        return []
    if upper is None:
        lower.note("Ignored the flights: they lead up, and no plan lies higher.")
        return []
    lines = [line for f in figures for line in strokes(f.shape) if not line.is_closed]
    outlines = [f for f in figures if f.shape not in lines]
    flights = []
    for number, area in enumerate(lower.joiner.areas(outlines, "flights"), 1):
        shape = area.shape.simplify(openings.ON)
        ways = [line for line in lines if shape.contains(line.centroid)]
        if not isinstance(shape, Polygon) or len(shape.exterior.coords) != 5 or len(ways) != 1:
            raise PlanError(
                f"the flight at {place(shape)} needs four corners, and one line in it that is"
                " drawn from its foot to its head"
            )
        lines.remove(ways[0])
        bottom, top = (_side_at(shape, tip) for tip in ends(ways[0]))
        flights.append(Flight(f"{lower.name}-flight-{number}", shape, lower, upper, bottom, top))
    if lines:
        raise PlanError(f"the line at {place(lines[0])} lies in no flight's closed outline")
    return flights


def join_flight(flight: Flight) -> None:
    """Takes it out of both floors, so that it is entered only at its ends."""
    run = flight.bottom.centroid.distance(flight.top.centroid)
    rise = flight.upper.elevation - flight.lower.elevation
    if flight.bottom.intersects(flight.top) or rise > STEEPEST * run:
        raise PlanError(
            f"the flight at {place(flight.shape)} rises {rise:g} m in {run:.2f} m. Draw its line"
            " from one end to the other, and check --elevations"
        )
    for storey, end in (flight.lower, flight.bottom), (flight.upper, flight.top):
        landing = openings.passage(end, storey.walkable.difference(flight.shape))
        if landing.is_empty:
            raise PlanError(f"the end of the flight at {place(end)} misses the floor {storey.name}")
        storey.walkable = without_slivers(storey.walkable.union(landing).difference(flight.shape))


def _side_at(shape: Polygon, tip: Point) -> LineString:
    sides = [LineString(pair) for pair in pairwise(shape.exterior.coords)]
    return min(sides, key=lambda side: side.centroid.distance(tip))
