"""The shape of one DXF entity, in the coordinates of its block, with curves cut into chords."""

from collections.abc import Iterable
from functools import reduce

import numpy as np
import shapely
from ezdxf import path
from ezdxf.entities import Circle, DXFGraphic, Ellipse, LWPolyline, MLine, Polyline, Spline
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.math import Vec3
from shapely import LineString, Point, Polygon

from throng_tools.plans.drawing import MAX_COORDINATE, PlanError, polygons, strokes

Shape = Point | LineString | Polygon
FINEST = 1e-5  # of a curve's size: bounds the chords of one drawn in the wrong unit
BEZIERS = 16  # to a turn of a bulge; with four, a radius is out by 0.03%


def shapes_of(entity: DXFGraphic, tolerance: float) -> list[Shape] | None:
    """None for a kind of entity that has no outline in plan."""
    kind = entity.dxftype()
    if kind == "POINT":
        return [Point(_plan([entity.dxf.location])[0])]
    if isinstance(entity, DXFPolygon):
        return _filled(_chords(loop, tolerance) for loop in path.from_hatch(entity))
    if kind in ("SOLID", "TRACE", "3DFACE"):
        return _filled([_chords(path.make_path(entity), tolerance)])
    if isinstance(entity, MLine):
        parts = (part for part in entity.virtual_entities() if part.dxftype() != "HATCH")
        return [shape for part in parts for shape in shapes_of(part, tolerance) or []]
    points = _points(entity, tolerance)
    if points is None:
        return None
    return list(strokes(LineString(points).simplify(tolerance / 4))) if len(points) > 1 else []


def width_of(entity: DXFGraphic) -> float:
    """The widest that a polyline gets."""
    if isinstance(entity, LWPolyline):
        widths = [width for pair in entity.get_points("se") for width in pair]
        return float(max([entity.dxf.const_width, *widths]))
    if isinstance(entity, Polyline):
        widths = [vertex.dxf.start_width for vertex in entity.vertices]
        return float(max([entity.dxf.default_start_width, *widths]))
    return 0


def _points(entity: DXFGraphic, tolerance: float) -> list[tuple[float, float]] | None:
    if isinstance(entity, Circle):  # and arcs
        size = _size([entity.dxf.center, Vec3(entity.dxf.radius, 0)], abs(entity.dxf.radius))
        return (
            _plan(entity.flattening(min(max(tolerance, FINEST * size), size / 20))) if size else []
        )
    if isinstance(entity, Ellipse):
        size = _size([entity.dxf.center, entity.dxf.major_axis], entity.dxf.major_axis.magnitude)
        return _plan(entity.flattening(max(tolerance, FINEST * size)))
    if isinstance(entity, Spline):
        size = _size(Vec3.list(entity.control_points) or Vec3.list(entity.fit_points))
        return _plan(entity.flattening(max(tolerance, FINEST * size)))
    if isinstance(entity, Polyline) and (entity.is_polygon_mesh or entity.is_poly_face_mesh):
        return None
    if isinstance(entity, Polyline):
        # A smoothed polyline also lists the frame that it was fitted to.
        entity.vertices[:] = [vertex for vertex in entity.vertices if not vertex.dxf.flags & 16]
    if entity.dxftype() in ("LINE", "LWPOLYLINE", "POLYLINE"):
        return _chords(path.make_path(entity, segments=BEZIERS), tolerance)
    return None


def _chords(curve: path.Path, tolerance: float) -> list[tuple[float, float]]:
    if not len(curve):
        return []
    size = _size(curve.control_vertices())
    return _plan(curve.flattening(max(tolerance, FINEST * size), segments=2))


def _size(points: Iterable[Vec3], known: float | None = None) -> float:
    """Also checks the points, since cutting a curve through NaN never ends."""
    checked = np.array(_plan(points))
    return float(np.ptp(checked, axis=0).max()) if known is None else known


def _plan(points: Iterable[Vec3]) -> list[tuple[float, float]]:
    flat = [(point.x, point.y) for point in points]
    if not all(abs(x) < MAX_COORDINATE and abs(y) < MAX_COORDINATE for x, y in flat):
        raise PlanError("has a coordinate that is not a number, or is huge")
    return flat


def _filled(loops: Iterable[list[tuple[float, float]]]) -> list[Shape]:
    """A loop inside another is an island."""
    areas = [
        shapely.union_all(polygons(shapely.make_valid(Polygon(loop))))
        for loop in loops
        if len(loop) > 2
    ]
    return list(polygons(reduce(shapely.symmetric_difference, areas))) if areas else []
