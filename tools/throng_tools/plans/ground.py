"""The walkable part of one drawing: its outline, less walls and obstacles."""

import shapely
from shapely import LineString, MultiLineString, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from throng_tools.plans.drawing import (
    Figure,
    PlanError,
    bridged,
    ends,
    grown,
    place,
    polygons,
    some,
    strokes,
)
from throng_tools.plans.outlines import HAIR, Joiner, nested
from throng_tools.plans.roles import Sheet
from throng_tools.plans.units import number

THICKEST_WALL = 0.8  # m; a wider outline among the walls is a room
CAVITY = 0.3  # m between two lines that are the faces of one wall; nobody fits there


def walls_of(sheet: Sheet, joiner: Joiner, thickness: float) -> BaseGeometry:
    figures = [figure for figure in sheet.figures("walls") if figure.shape.length >= HAIR]
    bare = [figure for figure in figures if not _width(figure)]
    # Only what is solid matters here, so gaps between lines go unreported.
    areas = Joiner(joiner.gap, []).outlines(bare, "walls").areas
    solid = shapely.union_all(
        [a.shape for a in areas if a.filled or a.shape.buffer(-THICKEST_WALL / 2).is_empty]
    )
    faces = solid.buffer(min(joiner.gap, thickness / 2) + HAIR)
    shapely.prepare(faces)
    lines = [f for f in figures if _width(f) or not faces.covers(f.shape)]
    walls = solid.union(_thickened(lines, thickness))
    return bridged(walls, CAVITY)


def obstacles_of(sheet: Sheet, joiner: Joiner, thickness: float) -> BaseGeometry:
    figures = sheet.figures("obstacles")
    found = joiner.outlines(figures, "obstacles")
    solid = shapely.union_all([area.shape for area in found.areas])
    tree = STRtree(polygons(solid))
    chains = [chain for chain in found.chains() if not _lies_in(chain, tree, HAIR)]
    if specks := [place(chain) for chain in chains if chain.length <= joiner.gap]:
        joiner.notes.append(f"Ignored lines shorter than --gap in obstacles: {some(specks)}.")
    chains = [chain for chain in chains if chain.length > joiner.gap]
    if chains:
        spans = [" to ".join(map(place, ends(chain))) for chain in chains]
        joiner.notes.append(f"Open lines in obstacles are taken as walls: {some(spans)}.")
    lines = [Figure("", chain) for chain in chains] + [f for f in figures if _width(f)]
    return solid.union(_thickened(lines, thickness))


def outline_of(sheet: Sheet, joiner: Joiner) -> BaseGeometry:
    areas = joiner.areas(sheet.figures("walkable"), "walkable")
    if not areas:
        raise PlanError("the walkable layers hold no closed outline; for walls, use --walls")
    return nested(areas, "walkable", joiner.notes)


def enclosed_by(
    solid: BaseGeometry, exits: list[BaseGeometry], sheet: Sheet, joiner: Joiner
) -> BaseGeometry:
    """For a plan with no outline of the floor: what the walls enclose once the exits are shut."""
    lines = [grown(exit_, 2 * HAIR) for exit_ in exits if isinstance(exit_, LineString)]
    areas = [exit_ for exit_ in exits if isinstance(exit_, Polygon)]
    rim, reach = shapely.union_all([solid, *lines, *areas]), joiner.gap / 2 + HAIR
    # Closing a gap beside a thin line takes more than growing and shrinking.
    stubs = [tip.buffer(2 * reach) for e in exits if isinstance(e, LineString) for tip in ends(e)]
    sealed = shapely.union_all([bridged(rim, 2 * reach), *stubs])
    rooms = [Polygon(hole) for part in polygons(sealed) for hole in part.interiors]
    inside = shapely.union_all(rooms)
    leaks = _loose_ends(sheet, inside, exits)
    if inside.is_empty:
        where = f" Walls end at {some(leaks)}." if leaks else ""
        raise PlanError(
            f"the walls and exits enclose nothing.{where} Draw an exit across every opening in the"
            " outer wall, or name the floor's outline with --walkable"
        )
    joiner.notes.append("No layer is walkable, so the floor is what the walls and exits enclose.")
    if leaks:
        joiner.notes.append(f"Walls end outside that, so a room may be missing: {some(leaks)}.")
    # Gives back the corners that the stubs took.
    corners = grown(inside, 2 * reach).intersection(shapely.union_all(stubs)).difference(rim)
    return shapely.union_all([inside, corners, *areas])


def _lies_in(line: LineString, solids: STRtree, slack: float) -> bool:
    near = solids.geometries[solids.query(line, "dwithin", slack)]
    return any(solid.buffer(slack).covers(line) for solid in near)


def _loose_ends(sheet: Sheet, inside: BaseGeometry, exits: list[BaseGeometry]) -> list[str]:
    lines = MultiLineString([line for f in sheet.figures("walls") for line in strokes(f.shape)])
    tips = shapely.get_parts(shapely.line_merge(shapely.node(lines)).boundary)
    known = shapely.union_all([inside, *exits])
    shapely.prepare(known)
    loose = [tip for tip in tips if not shapely.dwithin(known, tip, THICKEST_WALL)]
    rim = lines.convex_hull.boundary
    return [place(tip) for tip in sorted(loose, key=lambda tip: tip.distance(rim))]


def _width(figure: Figure) -> float:
    if not isinstance(figure.shape, LineString):
        return 0
    if "thickness" in figure.values:
        return number(
            figure.values["thickness"], f"the thickness at {place(figure.shape)}", 0.01, 10
        )
    return figure.width


def _thickened(figures: list[Figure], thickness: float) -> BaseGeometry:
    """Ends are cut square where the line ends, so that an opening keeps its width."""
    by_width: dict[float, list[LineString]] = {}
    for figure in figures:
        by_width.setdefault(_width(figure) or thickness, []).extend(strokes(figure.shape))
    return shapely.union_all(
        [
            chain.buffer(width / 2, cap_style="flat", join_style="mitre", mitre_limit=2)
            for width, lines in by_width.items()
            for chain in strokes(shapely.line_merge(shapely.union_all(lines, grid_size=HAIR)))
        ]
    )
