"""Reads GeoJSON. A property of each feature stands for its layer."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Point, Polygon
from shapely.errors import ShapelyError
from shapely.geometry import shape as shape_from

from throng_tools.plans.drawing import (
    MAX_COORDINATE,
    Drawing,
    Figure,
    Label,
    PlanError,
    name_among,
)

LAYER_PROPERTIES = ("layer", "role", "type", "kind")


def is_json(data: bytes) -> bool:
    return data[:4096].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith((b"{", b"["))


def read_geojson(path: Path, data: bytes, key: str | None) -> tuple[Drawing, str | None]:
    """In the file's own coordinates, and the name of their system if the file gives one."""
    root, drawing = _parse(data), Drawing(path)
    for number, feature in enumerate(_features(root), 1):
        try:
            _add(drawing, feature, (key.lower(),) if key else LAYER_PROPERTIES)
        except (ShapelyError, ValueError, TypeError, LookupError, AttributeError) as error:
            cause = f"it has no {error}" if isinstance(error, KeyError) else error
            raise PlanError(f"feature {number} is not valid GeoJSON: {cause}") from error
        except (OverflowError, RecursionError) as error:
            raise PlanError(f"feature {number} is too large or too deeply nested") from error
    if not drawing.figures:
        raise PlanError("holds no geometry")
    return drawing, _system(root)


def _parse(data: bytes) -> Any:
    try:
        return json.loads(data)  # knows UTF-8, UTF-16 and UTF-32, and their marks
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise PlanError(f"line {line} is not UTF-8; save the file as UTF-8") from error
    except json.JSONDecodeError as error:
        raise PlanError(f"line {error.lineno} is not valid JSON: {error.msg}") from error
    except (RecursionError, ValueError) as error:
        raise PlanError("is nested too deeply, or has a number that is too long") from error


def _features(root: Any) -> list[Any]:
    kind = root.get("type") if isinstance(root, dict) else None
    if kind == "FeatureCollection" and isinstance(root.get("features"), list):
        return list(root["features"])
    if kind == "Feature":
        return [root]
    if kind and ("coordinates" in root or "geometries" in root):
        return [{"geometry": root}]
    raise PlanError("is JSON, but not GeoJSON: it needs a FeatureCollection with `features`")


def _system(root: dict[str, Any]) -> str | None:
    """The `crs` member has left the standard, but QGIS and GDAL still write it."""
    match root.get("crs"):
        case None:
            return None
        case {"properties": {"name": str(name)}} | str(name):
            return name
        case {"properties": {"code": code}}:
            return f"EPSG:{code}"
        case other:
            return json.dumps(other)


def _add(drawing: Drawing, feature: dict[str, Any], keys: tuple[str, ...]) -> None:
    properties = (feature.get("properties") or {}).items()
    values = {key.strip().lower(): str(value) for key, value in properties if value is not None}
    layer = next((values[key].strip() for key in keys if values.get(key, "").strip()), None)
    if feature["geometry"] is None:
        drawing.count(layer or "None", "feature without geometry", read=False)
        return
    name = name_among(values)
    for part in _parts(shapely.force_2d(shape_from(feature["geometry"]))):
        if not np.all(np.abs(shapely.get_coordinates(part)) < MAX_COORDINATE):
            raise ValueError("a coordinate is not a number, or is huge")
        part_layer = layer or part.geom_type
        drawing.count(part_layer, part.geom_type)
        drawing.figures.append(Figure(part_layer, part, name, values=values))
        if name and isinstance(part, Point):
            drawing.labels.append(Label(part_layer, name, part))


def _parts(shape: shapely.Geometry) -> Iterator[Point | LineString | Polygon]:
    if not isinstance(shape, Point | LineString | Polygon):
        for part in shapely.get_parts(shape):
            yield from _parts(part)
    elif not shape.is_empty:
        yield shape
