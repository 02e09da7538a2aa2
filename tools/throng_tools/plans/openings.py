"""Fits the lines of exits and doors to the floor, which a drawing seldom does exactly."""

import numpy as np
import shapely
from shapely import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from throng_tools.plans.drawing import ends, grown, strokes

ON = 0.015  # m from the floor; the engine allows 0.02, and the files are rounded
REACH = 0.5  # m over which an opening is made through a wall or to an outline
NARROWEST = 0.3  # m; nobody passes less
FLATTEST = 0.15  # a bow over its chord, up to which an arc stands for that chord


def chord(line: LineString) -> LineString | None:
    """None for a line that is far from straight."""
    straight = LineString(ends(line))
    bow = line.hausdorff_distance(straight)
    return straight if bow <= min(REACH, FLATTEST * straight.length) else None


def trimmed(line: LineString, floor: BaseGeometry) -> LineString | None:
    """The line between its jambs. None where it lies off the floor, or leaves it at a slant."""
    near = floor.intersection(grown(line, REACH))
    close = line.intersection(near.buffer(ON))
    if close.length > line.length - 1e-6:
        return line
    if close.length < NARROWEST:
        return None
    along = [line.project(tip) for part in strokes(close) for tip in ends(part)]
    tips = []
    for at, end in (min(along), 0.0), (max(along), line.length):
        step = float(np.clip(end - at, -ON / 2, ON / 2))
        if abs(step) > 1e-6:
            # Beyond a jamb the floor falls away at once; along a wall it does so by degrees.
            if line.interpolate(at + step).distance(near) < ON + abs(step) / 2:
                return None
            at -= np.sign(step) * ON
        tips.append(line.interpolate(at))
    return LineString(tips)


def passage(line: LineString, floor: BaseGeometry) -> BaseGeometry:
    """What joins a line to the floor on either side of it. Empty where the floor is too far."""
    start, end = np.array(line.coords)
    normal = np.array([start[1] - end[1], end[0] - start[0]]) / line.length
    feet = [start + share * (end - start) for share in np.linspace(0.02, 0.98, 25)]
    near, pieces = floor.intersection(grown(line, 2 * REACH)), []
    for side in normal, -normal:
        hits = [LineString([foot, foot + REACH * side]).intersection(near) for foot in feet]
        met = [(foot, hit) for foot, hit in zip(feet, hits, strict=True) if hit.length > ON]
        if len(met) > 0.8 * len(feet):
            depth = side * (max(Point(foot).distance(hit) for foot, hit in met) + ON)
            pieces.append(Polygon([start, end, end + depth, start + depth]))
    return shapely.union_all(pieces)


def jamb_to_jamb(line: LineString, floor: BaseGeometry) -> LineString | None:
    """A door that stops short, drawn on to the walls. None where there are none."""
    start, end = np.array(line.coords)
    more = (end - start) / line.length * NARROWEST
    rim, fitted = floor.intersection(grown(line, REACH)).boundary, []
    if rim is None or rim.dwithin(line.centroid, 2 * ON):  # it lies along a wall
        return None
    for tip, beyond in (start, start - more), (end, end + more):
        if rim.dwithin(Point(tip), ON):
            fitted.append(Point(tip))
        elif not (hit := LineString([tip, beyond]).intersection(rim)).is_empty:
            fitted.append(ends(shapely.shortest_line(Point(tip), hit))[1])
    return LineString(fitted) if len(fitted) == 2 else None


def threshold(area: BaseGeometry, floor: BaseGeometry) -> LineString | None:
    """The side of an area that faces the floor, for one that is drawn outside the door."""
    corners = shapely.get_coordinates(area.simplify(ON).boundary)
    sides = [LineString(corners[n : n + 2]) for n in range(len(corners) - 1)]
    near = floor.intersection(grown(area, REACH))
    facing = [side for side in sides if side.length >= NARROWEST and side.dwithin(near, REACH)]
    return min(facing, key=lambda side: side.centroid.distance(near), default=None)
