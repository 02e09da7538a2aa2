"""Pieces of a scenario as text, for the tools that write one."""

import math
from collections.abc import Iterable
from typing import Any

import shapely
import yaml
from shapely.geometry.base import BaseGeometry


def yaml_lists(indent: str = "", **lists: list[dict[str, Any]]) -> str:
    """YAML with an item to a line. Empty lists are left out."""
    return "".join(
        f"\n{indent}{key}:\n" + "".join(f"{indent}  - {_flow(item)}" for item in items)
        for key, items in lists.items()
        if items
    )


def _flow(item: dict[str, Any]) -> str:
    return yaml.safe_dump(
        item, default_flow_style=True, sort_keys=False, width=math.inf, allow_unicode=True
    )


def rounded(point: Iterable[float], digits: int) -> list[float]:
    return [round(value, digits) + 0.0 for value in point]  # adding 0 turns -0 into 0


def wkt_text(shape: BaseGeometry) -> str:
    """To the millimetre, and without vertices in straight walls: each segment costs time."""
    coarse = shapely.set_precision(shape, 0.001).simplify(0.002).normalize()
    return shapely.to_wkt(coarse, rounding_precision=3).replace(", ", ",") + "\n"
