"""From longitude and latitude, or any map's coordinates, to metres about the site."""

from dataclasses import dataclass

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from throng_tools.plans.drawing import Drawing, Figure, PlanError
from throng_tools.plans.units import Points, mapped

DEGREES = "OGC:CRS84"  # longitude, then latitude, on WGS 84
OTHER_SYSTEM = "Name the map's system, as in --crs EPSG:25832, or say --units m for a local plan"
WIDEST = 1.0  # degrees of latitude; more is no site, but may well be metres


@dataclass(frozen=True)
class Projection:
    """Transverse Mercator through the site: 4 km away, a length is out by 2 parts in 10⁷."""

    longitude: float
    latitude: float

    @property
    def text(self) -> str:
        centre = f"+lat_0={self.latitude:.4f} +lon_0={self.longitude:.4f}"
        return f"+proj=tmerc {centre} +k=1 +x_0=0 +y_0=0 +datum=WGS84 +units=m"

    def apply(self, drawing: Drawing, system: str) -> Drawing:
        to_local = Transformer.from_crs(DEGREES, CRS(self.text), always_xy=True)

        def project(points: Points) -> Points:
            return np.column_stack(to_local.transform(*_degrees(points, system).T))

        return mapped(drawing, project, 1)


def projection_about(figures: list[Figure], system: str) -> Projection:
    points = _degrees(shapely.get_coordinates([figure.shape for figure in figures]), system)
    if np.ptp(points[:, 1]) > WIDEST:
        raise PlanError(
            f"as longitude and latitude, the plan spans {np.ptp(points[:, 1]):.3g} degrees."
            f" Is it in metres? {OTHER_SYSTEM}"
        )
    # Measured from one point, so that a site may straddle the 180th meridian.
    east = (points[:, 0] - points[0, 0] + 180) % 360 - 180
    longitude = (points[0, 0] + (east.min() + east.max()) / 2 + 180) % 360 - 180
    return Projection(float(longitude), float(points[:, 1].min() + points[:, 1].max()) / 2)


def _degrees(points: Points, system: str) -> Points:
    try:
        to_degrees = Transformer.from_crs(system, DEGREES, always_xy=True)
    except ProjError as error:
        raise PlanError(f"the coordinate system {system!r} is unknown. {OTHER_SYSTEM}") from error
    degrees = np.column_stack(to_degrees.transform(*points.T))
    wrong = ~((np.abs(degrees[:, 0]) <= 360) & (np.abs(degrees[:, 1]) <= 90))
    if wrong.any():
        x, y = points[wrong][0]
        expected = "a longitude followed by a latitude" if system == DEGREES else f"in {system}"
        raise PlanError(f"({x:.10g}, {y:.10g}) is not {expected}. {OTHER_SYSTEM}")
    return degrees
