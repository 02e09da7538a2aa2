"""Turn a DXF drawing, or GeoJSON in longitude and latitude, into a scenario."""

import argparse
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

from throng_tools.arguments import between, say
from throng_tools.folders import write_texts
from throng_tools.plans.account import listing
from throng_tools.plans.crowd import MOST_DENSE
from throng_tools.plans.drawing import PlanError, printable
from throng_tools.plans.files import ACCOUNT, SCENARIO, site_files
from throng_tools.plans.roles import ROLES
from throng_tools.plans.site import Request, build_site, read_sources
from throng_tools.plans.units import METRES


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="throng-import", description=__doc__)
    add = parser.add_argument
    add("plans", metavar="PLAN", type=Path, nargs="+", help="a file for each floor")
    add("-o", "--output", metavar="DIR", type=Path, help=f"the folder for {SCENARIO}")
    add("--list", action="store_true", help="only show the layers, and the role of each")
    add("--force", action="store_true", help="replace files of the same names")
    heads = parser.add_mutually_exclusive_group().add_argument
    heads("--count", metavar="N", type=between(int, 1, 2e9), help="people in all, spread evenly")
    heads("--density", metavar="D", type=between(float, 1e-6, MOST_DENSE), help="people per m²")
    system = parser.add_mutually_exclusive_group().add_argument
    system("--units", choices=METRES, type=str.lower, help="default: as a DXF header says")
    system("--crs", help="of GeoJSON that is not in longitude and latitude, such as EPSG:25832")
    add(
        "--gap",
        metavar="M",
        type=between(float, 0, 10),
        default=0.05,
        help="the widest gap in an outline to close (default: %(default)s)",
    )
    add(
        "--wall-thickness",
        metavar="M",
        type=between(float, 0.01, 10),
        default=0.1,
        help="of walls that are drawn as lines (default: %(default)s)",
    )
    add("--elevations", metavar="M", type=between(float, -1e4, 1e4), nargs="+", help="of each PLAN")
    add("--layer-property", metavar="KEY", help="the GeoJSON property that stands for the layer")
    layers = parser.add_argument_group(
        "layers", "Each flag takes a name or a pattern such as 'A-WALL*', and may be repeated."
    )
    for role, (meaning, _) in ROLES.items():
        layers.add_argument(f"--{role}", metavar="LAYER", action="append", default=[], help=meaning)
    return parser


def _request(parser: argparse.ArgumentParser, options: argparse.Namespace) -> Request:
    elevations = options.elevations or [0.0]
    if not options.list:
        if options.output is None:
            parser.error("give -o DIR for the scenario, or --list to see the layers")
        if not len(set(elevations)) == len(elevations) == len(options.plans):
            parser.error("--elevations needs a different height for each PLAN, such as 0 3.5")
    return Request(
        plans=options.plans,
        elevations=elevations,
        patterns={role: getattr(options, role) for role in ROLES},
        unit=options.units,
        system=options.crs,
        layer_property=options.layer_property,
        gap=options.gap,
        thickness=options.wall_thickness,
        count=options.count,
        density=options.density,
    )


def main(argv: Sequence[str] | None = None) -> int:
    parser, words = _parser(), sys.argv[1:] if argv is None else argv
    options = parser.parse_args(words)
    request = _request(parser, options)
    try:
        sources = read_sources(request)
        if options.list:
            say("\n".join(map(listing, sources)))
            return 0
        site = build_site(sources, request)
    except PlanError as error:
        message = "\n".join(map(printable, str(error).split("\n")))
        parser.exit(2, f"{parser.prog}: {message}\n")
    files = site_files(site, shlex.join([parser.prog, *words]))
    write_texts(parser, options.output, files, force=options.force)
    people = sum(group.keys["count"] for storey in site.storeys for group in storey.people)
    say(f"{files[ACCOUNT]}Wrote {options.output / SCENARIO} with {people:,} people.")
    return 0
