"""Draws a crowd, or a map, on a floor's plan."""

import io
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from matplotlib import patches, path
from matplotlib.axes import Axes
from matplotlib.collections import Collection, EllipseCollection, PolyCollection
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray

from throng.items import unknown_name
from throng.people import People

if TYPE_CHECKING:
    from throng.result import Result

MAPS = {
    "peak_density": "Peak density (per m²)",
    "congested_time": "Time above 4 per m² (s)",
    "peak_pressure": "Peak pressure (1/s²)",
    "clear_time": "Time to clear (s)",
}
COLOURS = {"exit": "tab:green", "door": "tab:blue", "link": "tab:purple"}
CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2


@dataclass(frozen=True)
class MapLayout:
    side: float  # m, of a cell
    places: NDArray[Any]  # as in maps.h5


def png_of(draw: Callable[[Axes], object]) -> bytes:
    figure = Figure(figsize=(8, 5), layout="constrained")
    draw(figure.add_subplot())
    image = io.BytesIO()
    figure.savefig(image, format="png", bbox_inches="tight")
    return image.getvalue()


def _axes(ax: Axes | None) -> Axes:
    import matplotlib.pyplot as plt

    return ax or plt.subplots(layout="constrained")[1]


def _draw_floor(ax: Axes, rings: Iterable[ArrayLike], title: str) -> patches.PathPatch:
    """The floor lies on the left of its rings."""
    closed = (np.asarray(ring, float) for ring in rings)
    outline = path.Path.make_compound_path(
        *(path.Path(np.vstack([ring, ring[:1]]), closed=True) for ring in closed)
    )
    floor = patches.PathPatch(outline, facecolor="0.96", linewidth=0)
    ax.add_patch(floor)
    # Walls get thinner as the site gets wider, or rows of seats would hide all else.
    width = min(25 / np.ptp(np.asarray(outline.vertices), axis=0).max(), 0.8)
    ax.add_patch(patches.PathPatch(outline, fill=False, edgecolor="0.2", linewidth=width, zorder=2))
    ax.set(aspect="equal", xlabel="x (m)", ylabel="y (m)")
    ax.set_title(title, parse_math=False)
    ax.autoscale_view()
    return floor


def _draw_opening(ax: Axes, kind: str, points: ArrayLike, is_shut: bool = False) -> None:
    colour = "tab:red" if is_shut else COLOURS[kind]
    ax.plot(*np.transpose(points), color=colour, linewidth=3, solid_capstyle="butt")


def _add_scale(ax: Axes, marks: Collection, label: str) -> None:
    ax.add_collection(marks, autolim=False)
    ax.figure.colorbar(marks, cax=ax.inset_axes((1.03, 0, 0.03, 1)), label=label)


def draw_crowd(
    plan: dict[str, Any], people: People, time: float, floor: str | None, ax: Axes | None
) -> Axes:
    names = [item["name"] for item in plan["floors"]]
    if floor is not None and floor not in names:
        raise unknown_name("floor", floor, names)
    fullest = int(np.bincount(people.floor, minlength=1).argmax())
    number = fullest if floor is None else names.index(floor)
    ax = _axes(ax)
    _draw_floor(ax, plan["floors"][number]["rings"], f"{names[number]} at {time:g} s")
    for kind in COLOURS:
        for item in plan[f"{kind}s"]:
            for ring in item["rings"] if number in item["floors"] else []:
                _draw_opening(ax, kind, [*ring, ring[0]], item["is_shut"])
    for mover in plan["movers"]:
        if number in mover["floors"]:
            ax.add_artist(patches.Circle(mover["position"], mover["radius"], color="0.4", zorder=2))
    here = people.floor == number
    widths, centres = 2 * people.radius[here], np.column_stack([people.x, people.y])[here]
    bodies = EllipseCollection(
        widths, widths, 0, units="xy", offsets=centres, offset_transform=ax.transData, zorder=3
    )
    bodies.set(array=np.hypot(people.vx, people.vy)[here], cmap="viridis", clim=(0, 1.5))
    _add_scale(ax, bodies, "Speed (m/s)")
    return ax


def draw_map(
    result: "Result", layout: MapLayout, value: str, floor: str | None, ax: Axes | None
) -> Axes:
    if value not in MAPS:
        raise unknown_name("map", value, list(MAPS))
    cells = result.cells
    if floor is None:
        floor = str(cells["floor"][cells[value].idxmax()]) if len(cells) else result.floors[0]
    parts = shapely.get_parts(shapely.orient_polygons(result.outline(floor)))
    ax = _axes(ax)
    outline = _draw_floor(ax, map(shapely.get_coordinates, shapely.get_rings(parts)), floor)
    for place in layout.places[layout.places["floor"] == result.floors.index(floor)]:
        if (kind := place["kind"].decode()) in COLOURS:
            for line in shapely.get_parts(shapely.from_wkt(place["wkt_geometry"].decode())):
                _draw_opening(ax, kind, shapely.get_coordinates(line))
    here = cells[cells["floor"] == floor]
    squares = here[["x", "y"]].to_numpy()[:, np.newaxis] + layout.side * CORNERS
    tiles = PolyCollection(list(squares), array=here[value], cmap="YlOrRd", antialiased=False)
    tiles.set_clim(vmin=0)
    _add_scale(ax, tiles, MAPS[value])
    tiles.set_clip_path(outline)
    return ax
