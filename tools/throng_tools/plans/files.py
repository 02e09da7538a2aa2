"""A site as the text of a scenario and its files."""

from collections import defaultdict
from typing import Any

from pyproj import CRS
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from throng_tools.plans.account import account
from throng_tools.plans.drawing import printable
from throng_tools.plans.flights import Flight
from throng_tools.plans.names import by_name, slug
from throng_tools.plans.site import Site
from throng_tools.scenario_text import rounded, wkt_text, yaml_lists

SCENARIO, ACCOUNT, PROJECTION = "scenario.yaml", "import.txt", "projection.prj"

Entry = dict[str, Any]


def site_files(site: Site, command: str) -> dict[str, str]:
    """The content of each file, by name."""
    files: dict[str, str] = {}
    lists: dict[str, list[Entry]] = defaultdict(list)

    def file(name: str, shape: BaseGeometry) -> str:
        files[f"{name}.wkt"] = wkt_text(shape)
        return f"{name}.wkt"

    several = len(site.storeys) > 1
    for storey in site.storeys:
        height = {"elevation": storey.elevation} if several or storey.elevation else {}
        walkable = file(f"floor.{storey.name}", storey.walkable)
        lists["floor"].append({"name": storey.name, **height, "walkable": walkable})
        for kind, items in storey.items().items():
            for item in by_name(items):
                entry: Entry = {"name": item.name} | ({"floor": storey.name} if several else {})
                if isinstance(item.shape, LineString):
                    entry["line"] = _line(item.shape)
                else:
                    entry["area"] = file(f"{kind}.{item.name}", item.shape)
                lists[kind].append(entry | item.keys)
    for flight in site.flights:
        lists["floor"].append(
            {"name": flight.name, "walkable": file(f"floor.{flight.name}", flight.shape)}
        )
        lists["link"] += _links(flight)
        lists["stair"].append(_stair(flight))

    measure = yaml_lists("  ", lines=lists["line"], areas=lists["area"])
    kinds = ("floor", "link", "stair", "exit", "door")
    files[SCENARIO] = (
        _header(site, command)
        + yaml_lists("", **{f"{kind}s": lists[kind] for kind in kinds}, groups=lists["people"])
        + (measure and f"\nmeasure:{measure}")
    )
    files[ACCOUNT] = account(site)
    if site.projection:
        files[PROJECTION] = CRS(site.projection.text).to_wkt("WKT1_GDAL") + "\n"
    return files


def _header(site: Site, command: str) -> str:
    path = site.storeys[0].sheet.drawing.path
    name = slug(path.stem if len(site.storeys) == 1 else path.resolve().parent.name)
    projection = f"# Metres east and north, by: {site.projection.text}\n" if site.projection else ""
    return (
        f"# Made by: {printable(command)}\n"
        f"# {ACCOUNT} tells what was taken from the plan, and what was not.\n"
        f"{projection}version: 1\n"
        f'name: "{name or "plan"}"\n'
        "routing: congestion\n"
    )


def _line(line: LineString) -> list[list[float]]:
    return [rounded(point, 3) for point in line.coords]


def _links(flight: Flight) -> list[Entry]:
    return [
        {"name": f"{flight.name}-{end}", "between": [storey.name, flight.name], "line": _line(line)}
        for end, storey, line in [
            ("foot", flight.lower, flight.bottom),
            ("head", flight.upper, flight.top),
        ]
    ]


def _stair(flight: Flight) -> Entry:
    return {
        "name": flight.name,
        "floor": flight.name,
        "bottom": rounded([*flight.bottom.centroid.coords[0], flight.lower.elevation], 3),
        "top": rounded([*flight.top.centroid.coords[0], flight.upper.elevation], 3),
    }
