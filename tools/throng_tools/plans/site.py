"""The steps from files to floors with people on them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from shapely.errors import GEOSException

from throng_tools.plans import crowd, units
from throng_tools.plans.drawing import Drawing, PlanError, read_bytes
from throng_tools.plans.dxf import read_dxf
from throng_tools.plans.flights import Flight, flights_from, join_flight
from throng_tools.plans.geojson import is_json, read_geojson
from throng_tools.plans.names import make_distinct, slug
from throng_tools.plans.outlines import Joiner
from throng_tools.plans.projection import DEGREES, Projection, projection_about
from throng_tools.plans.reach import Reach
from throng_tools.plans.roles import Patterns, Sheet, assign_roles, check_patterns
from throng_tools.plans.storey import Storey, build_storey


@dataclass(frozen=True)
class Request:
    plans: list[Path]
    elevations: list[float]
    patterns: Patterns
    unit: str | None
    system: str | None
    layer_property: str | None
    gap: float
    thickness: float
    count: int | None
    density: float | None


@dataclass(frozen=True)
class Source:
    sheet: Sheet  # in the file's own coordinates
    system: str | None  # of a map; None for a plan in a unit of length


@dataclass(frozen=True)
class Site:
    storeys: list[Storey]  # from the lowest up
    flights: list[Flight]
    projection: Projection | None


@contextmanager
def blaming(*paths: Path) -> Iterator[None]:
    names = ", ".join(map(str, paths))
    try:
        yield
    except GEOSException as error:
        raise PlanError(f"{names}: lines are too tangled to read; tidy them. {error}") from error
    except PlanError as error:
        raise PlanError(f"{names}: {error}") from error


def read_sources(request: Request) -> list[Source]:
    sources = []
    for path in request.plans:
        with blaming(path):
            drawing, system = _read(path, request)
            sources.append(Source(assign_roles(drawing, request.patterns), system))
    with blaming(*request.plans):
        check_patterns([source.sheet.drawing for source in sources], request.patterns)
        if len({source.system is None for source in sources}) > 1:
            raise PlanError("a map and a local plan share no coordinates; use one kind")
    return sources


def _read(path: Path, request: Request) -> tuple[Drawing, str | None]:
    data = read_bytes(path)
    if not is_json(data):
        if request.system:
            raise PlanError("--crs is for GeoJSON; a DXF drawing keeps its coordinates")
        return read_dxf(path, data, request.unit), None
    drawing, system = read_geojson(path, data, request.layer_property)
    return drawing, None if request.unit else request.system or system or DEGREES


def build_site(sources: list[Source], request: Request) -> Site:
    projection, storeys = None, []
    for source, name, elevation in zip(
        sources, _floor_names(request.plans), request.elevations, strict=True
    ):
        with blaming(source.sheet.drawing.path):
            if source.system and not projection:
                projection = projection_about(source.sheet.extent(), source.system)
            sheet = _in_metres(source, request.unit, projection)
            storeys.append(Storey(name, elevation, sheet, Joiner(request.gap, sheet.drawing.notes)))
            build_storey(storeys[-1], request.thickness)
    storeys.sort(key=lambda storey: storey.elevation)
    flights = _join(storeys)
    _populate(storeys, flights, request)
    return Site(storeys, flights, projection)


def _floor_names(plans: list[Path]) -> list[str]:
    if len(plans) == 1:
        return ["ground"]
    names = [slug(path.stem) for path in plans]
    names = [name if name[:1].isalpha() else f"floor-{name}".rstrip("-") for name in names]
    if len(set(names)) < len(names):
        raise PlanError("floors are named after their files, so give the files different names")
    return names


def _in_metres(source: Source, given: str | None, projection: Projection | None) -> Sheet:
    sheet = source.sheet
    if source.system and projection:
        drawing = projection.apply(sheet.drawing, source.system)
    else:
        size = units.size_of(sheet.extent(), sheet.figures("exits"))
        unit = units.choose_unit(size, sheet.drawing.unit, given)
        drawing = units.in_metres(sheet.drawing, unit)
        if sheet.drawing.unit not in (None, unit):
            drawing.notes.append(f"--units {unit} replaces the header's {sheet.drawing.unit}.")
        drawing.unit = unit
    sheet = Sheet(drawing, sheet.roles, sheet.ignored)
    units.check_size(units.size_of(sheet.extent(), []))
    return sheet


def _join(storeys: list[Storey]) -> list[Flight]:
    flights = []
    for lower, upper in zip(storeys, [*storeys[1:], None], strict=True):
        with blaming(lower.sheet.drawing.path):
            for flight in flights_from(lower, upper):
                join_flight(flight)
                flights.append(flight)
    return flights


def _populate(storeys: list[Storey], flights: list[Flight], request: Request) -> None:
    paths = [storey.sheet.drawing.path for storey in storeys]
    with blaming(*paths):
        if not any(storey.exits for storey in storeys):
            raise PlanError(
                f"there is no exit. {storeys[0].sheet.layers()} Draw a line across each way out,"
                " and name their layer with --exits LAYER"
            )
    reach = Reach(storeys, flights)
    everywhere = not any(storey.sheet.figures("people") for storey in storeys)
    for storey, path in zip(storeys, paths, strict=True):
        with blaming(path):
            crowd.place_people(storey, reach.cut_off(storey), everywhere=everywhere)
    for kind in storeys[0].items():
        make_distinct([item for storey in storeys for item in storey.items()[kind]])
    reach.note_idle_exits()
    with blaming(*paths):
        crowd.count_people(storeys, request.count, request.density)
