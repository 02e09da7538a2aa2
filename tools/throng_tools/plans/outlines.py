"""Joins loose lines into outlines, over small gaps."""

from collections import Counter
from dataclasses import dataclass, replace

import shapely
from shapely import LineString, MultiLineString, Point, Polygon, STRtree
from shapely.geometry.base import BaseGeometry
from shapely.ops import substring

from throng_tools.plans.drawing import GRID, Figure, PlanError, ends, place, polygons, some, strokes

HAIR = 1e-3  # m: a gap or a line that is not worth a word
SAME = 0.025  # m between two outlines that are one curve, cut into different chords
STRAY_AREA = 1.0  # m² that an open line may span and still be a slip of the pen


@dataclass(frozen=True)
class Area:
    shape: Polygon
    figure: Figure  # what it came from, or a part of that

    @property
    def filled(self) -> bool:
        return isinstance(self.figure.shape, Polygon)


@dataclass(frozen=True)
class Outlines:
    areas: list[Area]
    loose: list[Figure]  # the lines that are part of none

    def chains(self) -> list[LineString]:
        return _merged([figure.shape for figure in self.loose])


class Joiner:
    def __init__(self, gap: float, notes: list[str]) -> None:
        self.gap, self.notes = gap, notes

    def outlines(self, figures: list[Figure], role: str) -> Outlines:
        areas: list[Area] = []
        lines: list[Figure] = []
        for figure in self._drawn(figures, role):
            shape = figure.shape
            if isinstance(shape, LineString) and not _is_ring(shape):
                lines.append(figure)
            else:
                whole = shape if isinstance(shape, Polygon) else Polygon(shape.coords)
                areas += [Area(part, figure) for part in self._valid(whole, role)]
        joined = self._join(lines, role)
        return Outlines(_distinct(areas + joined.areas), joined.loose)

    def areas(self, figures: list[Figure], role: str) -> list[Area]:
        """For a role in which every line has to be part of an outline."""
        found = self.outlines(figures, role)
        chains = found.chains()
        if unclosed := [chain for chain in chains if chain.convex_hull.area > STRAY_AREA]:
            raise PlanError(self.gap_text(max(unclosed, key=lambda c: c.length), chains, role))
        if chains:
            strays = [f"{chain.length:.2f} m at {place(chain)}" for chain in chains]
            self.notes.append(f"Ignored lines that enclose nothing in {role}: {some(strays)}.")
        return found.areas

    def gap_text(self, chain: LineString, chains: list[LineString], role: str) -> str:
        tips = [tip for other in chains for tip in ends(other)]
        pairs = [(end, tip) for end in ends(chain) for tip in tips if not end.equals(tip)]
        start, end = min(pairs or [ends(chain)], key=lambda pair: pair[0].distance(pair[1]))
        return (
            f"an outline in {role} is open by {start.distance(end):.3f} m, from {place(start)} to"
            f" {place(end)}. Close it in the plan, or raise --gap from {self.gap:g}"
        )

    def _drawn(self, figures: list[Figure], role: str) -> list[Figure]:
        """Without dots and repeats, and in an order that the file's does not change."""
        if dots := [place(f.shape) for f in figures if f.shape.length < HAIR]:
            self.notes.append(f"Ignored points and lines of no length in {role}: {some(dots)}.")
        distinct = {
            shapely.to_wkt(figure.shape.normalize(), rounding_precision=3): figure
            for figure in sorted(figures, key=lambda figure: figure.name)
            if figure.shape.length >= HAIR
        }
        return [distinct[key] for key in sorted(distinct)]

    def _valid(self, shape: Polygon, role: str) -> list[Polygon]:
        if shape.is_valid:
            return [shape]
        x, y = shapely.is_valid_reason(shape).partition("[")[2].rstrip("]").split()[:2]
        self.notes.append(
            f"An outline in {role} crosses or touches itself at {place(Point(float(x), float(y)))};"
            " all that it encloses is taken."
        )
        return polygons(shapely.make_valid(shape, method="structure"))

    def _join(self, figures: list[Figure], role: str) -> Outlines:
        if not figures:
            return Outlines([], [])
        lines = _without_overshoots(_merged([figure.shape for figure in figures]), self.gap)
        bridges = _bridges(lines, self.gap)
        faces = polygons(shapely.polygonize(_merged([*lines, *bridges])))
        rings = [Polygon(face.exterior) for face in faces if face.area > 10 * HAIR * face.length]
        edges = shapely.union_all([ring.exterior.buffer(HAIR) for ring in rings])
        shapely.prepare(edges)
        if closed := [b for b in bridges if b.length > HAIR and edges.covers(b)]:
            gaps = [f"{1000 * bridge.length:.0f} mm at {place(bridge)}" for bridge in closed]
            self.notes.append(f"Closed gaps in {role}: {some(gaps)}.")
        tree = STRtree([figure.shape for figure in figures])
        areas = [Area(ring, figures[tree.nearest(ring.exterior)]) for ring in rings]
        return Outlines(areas, [part for f in figures for part in self._rest(f, edges)])

    def _rest(self, figure: Figure, edges: BaseGeometry) -> list[Figure]:
        if not edges.intersects(figure.shape):
            return [figure]
        parts = strokes(figure.shape.difference(edges))
        return [replace(figure, shape=part) for part in parts if part.length > self.gap + HAIR]


def nested(areas: list[Area], role: str, notes: list[str]) -> BaseGeometry:
    """An outline inside another is a hole, and one inside a hole is an island."""
    rings = sorted((area.shape for area in areas if not area.filled), key=lambda r: -r.area)
    tree, depths = STRtree([ring.buffer(HAIR) for ring in rings]), list[int]()
    for number, ring in enumerate(rings):
        around = [other for other in tree.query(ring, "within") if other < number]
        depths.append(depths[max(around)] + 1 if around else 0)
    shape: BaseGeometry = shapely.union_all([area.shape for area in areas if area.filled])
    for depth in range(max(depths, default=-1) + 1):
        level = shapely.union_all([r for r, d in zip(rings, depths, strict=True) if d == depth])
        shape = shape.difference(level) if depth % 2 else shape.union(level)
    if holes := [place(ring) for ring, depth in zip(rings, depths, strict=True) if depth % 2]:
        notes.append(f"Outlines inside another in {role} are holes: {some(holes)}.")
    return shape


def _is_ring(line: LineString) -> bool:
    start, end = ends(line)
    return len(line.coords) > 3 and start.distance(end) < GRID and line.convex_hull.area > 0


def _merged(lines: list[Point | LineString | Polygon] | list[LineString]) -> list[LineString]:
    """Cut where they cross, and joined where just two meet."""
    noded = strokes(shapely.union_all(lines, grid_size=GRID))
    return strokes(shapely.line_merge(MultiLineString(noded)))


def _free_ends(lines: list[LineString]) -> list[tuple[int, Point]]:
    meeting = Counter(line.coords[end] for line in lines for end in (0, -1))
    tips = [(number, tip) for number, line in enumerate(lines) for tip in ends(line)]
    return [(number, tip) for number, tip in tips if meeting[tip.coords[0]] == 1]


def _without_overshoots(lines: list[LineString], gap: float) -> list[LineString]:
    """Less the stubs where lines run on past a corner."""
    free = Counter(number for number, _ in _free_ends(lines))
    return _merged([line for n, line in enumerate(lines) if free[n] != 1 or line.length > gap])


def _bridges(lines: list[LineString], gap: float) -> list[LineString]:
    """From each free end to another, nearest first, or failing that to the side of a line."""
    free, reach = _free_ends(lines), gap + 2 * GRID
    if not free:
        return []
    tips = [tip for _, tip in free]
    near = STRtree(tips).query(tips, "dwithin", reach).T
    left, bridges = set(range(len(tips))), []
    for _, a, b in sorted((tips[a].distance(tips[b]), a, b) for a, b in near if a < b):
        doubles_back = free[a][0] == free[b][0] and lines[free[a][0]].length < 3 * reach
        if {a, b} <= left and not doubles_back:
            left -= {a, b}
            bridges.append(LineString([tips[a], tips[b]]))
    tree = STRtree(lines)
    for own, tip in (free[number] for number in sorted(left)):
        others = [lines[n] for n in tree.query(tip, "dwithin", reach) if n != own]
        if lines[own].length > 6 * reach:  # it may come round to its own side, as a 6 does
            others += strokes(substring(lines[own], 3 * reach, lines[own].length - 3 * reach))
        if others and tip.dwithin(sides := MultiLineString(others), reach):
            start, end = shapely.get_coordinates(shapely.shortest_line(tip, sides))
            beyond = (end - start) * 2 * GRID / max(tip.distance(sides), GRID)
            bridges.append(LineString([start, end + beyond]))  # to cross it despite rounding
    return bridges


def _distinct(areas: list[Area]) -> list[Area]:
    """A hatch usually lies on the outlines that it was made from."""
    areas = sorted(areas, key=lambda area: not area.filled)
    rims = [(n, ring) for n, area in enumerate(areas) for ring in shapely.get_rings(area.shape)]
    tree = STRtree([ring for _, ring in rims])

    def repeats(number: int, area: Area) -> bool:
        rim = area.shape.exterior
        earlier = (rims[n][1] for n in tree.query(rim) if rims[n][0] < number)
        return not area.filled and any(rim.hausdorff_distance(ring) < SAME for ring in earlier)

    return [area for number, area in enumerate(areas) if not repeats(number, area)]
