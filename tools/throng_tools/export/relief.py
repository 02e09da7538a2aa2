"""The height of a floor's ground, from its elevation and its stairs."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from throng_tools.draw.result import Floor

Points = NDArray[np.float64]  # with x and y, and perhaps z, along the last axis


@dataclass(frozen=True)
class Slope:
    area: BaseGeometry
    bottom: Points
    top: Points

    def heights(self, points: Points) -> Points:
        run = (self.top - self.bottom)[:2]
        share = np.clip((points - self.bottom[:2]) @ run / (run @ run), 0, 1)
        return np.asarray(self.bottom[2] + share * (self.top[2] - self.bottom[2]))

    def rising(self) -> BaseGeometry:
        """The band between its ends, beyond which it is level."""
        reach = self.area.envelope.length + self.area.distance(shapely.Point(self.bottom))
        return shapely.LineString([self.bottom[:2], self.top[:2]]).buffer(reach, cap_style="flat")


class Relief:
    def __init__(self, floor: Floor, scenario: dict[str, Any]) -> None:
        self.floor, self._slopes = floor, list[Slope]()
        # The scenario names its files but does not hold them, so not all heights are known.
        self.is_whole = not any(
            "height" in entry for entry in scenario.get("floors", []) if entry["name"] == floor.name
        )
        for stair in scenario.get("stairs", []):
            if stair["floor"] != floor.name:
                continue
            area = _shape(stair["area"]) if "area" in stair else floor.walkable
            if area is None:
                self.is_whole = False
            else:
                self._slopes.append(Slope(area, np.array(stair["bottom"]), np.array(stair["top"])))

    def triangles(self) -> Points:
        """The three corners of each."""
        rest, pieces = self.floor.walkable, []
        for slope in reversed(self._slopes):
            own, rest = rest.intersection(slope.area), rest.difference(slope.area)
            pieces += [own.intersection(slope.rising()), own.difference(slope.rising())]
        parts = shapely.get_parts(shapely.get_parts([rest, *pieces]))
        meshes = shapely.constrained_delaunay_triangles(parts[shapely.area(parts) > 0])
        corners = shapely.get_coordinates(shapely.get_parts(meshes)).reshape(-1, 4, 2)[:, :3]
        return self.lifted(corners)

    def lifted(self, cells: Points) -> Points:
        """Adds z to the corners of cells. A cell lies on the last stair that holds its middle."""
        middles, z = cells.mean(axis=1), np.full(cells.shape[:2], self.floor.elevation)
        for slope in self._slopes:
            on = shapely.intersects_xy(slope.area, middles[:, 0], middles[:, 1])
            z[on] = slope.heights(cells[on])
        return np.dstack([cells, z])


def _shape(value: Any) -> BaseGeometry | None:
    """As a scenario writes it. None for one that is in a file."""
    if isinstance(value, dict):
        return shapely.box(*value["box"])
    if isinstance(value, str):
        shape = shapely.from_wkt(value.rpartition(";")[2], on_invalid="ignore")
        return None if shape is None else shapely.union_all(shapely.get_parts(shape))
    if value and isinstance(value[0], list) and isinstance(value[0][0], int | float):
        return shapely.Polygon([point[:2] for point in value])
    parts = [_shape(part) for part in value]
    return None if any(part is None for part in parts) else shapely.union_all(parts)
