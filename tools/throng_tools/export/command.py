"""Export a result for ParaView, or as a JuPedSim trajectory."""

import argparse
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from throng_tools.arguments import between, say
from throng_tools.draw.result import (
    Floor,
    Result,
    floors_named,
    read_floors,
    read_groups,
    read_scenario,
)
from throng_tools.export import jupedsim, paraview
from throng_tools.export.relief import Relief
from throng_tools.folders import refuse_existing

NO_TRAJECTORY = "has no trajectory.h5; run again with --set output.fps=2"


@dataclass(frozen=True)
class Run:
    scenario: dict[str, Any]
    floors: list[Floor]
    groups: NDArray[np.intp]
    trajectory: Result | None
    maps: h5py.File | None


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="throng-export", description=__doc__)
    add = parser.add_argument
    add("result", metavar="DIR", type=Path, help="the folder that `throng run` wrote")
    add("--paraview", metavar="FOLDER", type=Path, help="write people, floors and maps here")
    add("--jupedsim", metavar="FILE", type=Path, help="write this SQLite trajectory")
    add("--floor", metavar="NAME", nargs="+", action="extend", help="default: all")
    add("--every", metavar="N", type=between(int, 1, 1e9), default=1, help="keep one frame in N")
    add("--force", action="store_true", help="replace an earlier export")
    return parser


def _open(folder: Path, files: ExitStack) -> Run:
    if not folder.is_dir():
        raise ValueError(f"{folder} is not a folder; name the one that `throng run` wrote")
    if not (folder / "summary.json").is_file():
        raise ValueError(
            f"{folder} has no summary.json: it is no result, or its run is under way or was killed"
        )
    try:
        scenario = read_scenario(folder)
        trajectory, maps = (
            files.enter_context(h5py.File(path)) if path.exists() else None
            for path in (folder / "trajectory.h5", folder / "maps.h5")
        )
        result = Result(trajectory, scenario) if trajectory else None
        floors = read_floors(trajectory or maps) if trajectory or maps else []
        run = Run(scenario, floors, read_groups(folder), result, maps)
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise ValueError(f"{folder} is damaged, or is not a result of Throng: {error}") from error
    if not floors:
        raise ValueError(f"{folder} {NO_TRAJECTORY}")
    return run


def _check_targets(parser: argparse.ArgumentParser, options: argparse.Namespace) -> None:
    if options.paraview:
        refuse_existing(parser, paraview.own_files(options.paraview), force=options.force)
    if options.jupedsim:
        if options.jupedsim.is_file():
            with options.jupedsim.open("rb") as file:
                if file.read(len(jupedsim.MAGIC)) not in (jupedsim.MAGIC, b""):
                    raise ValueError(f"{options.jupedsim} is not an SQLite file; choose a new name")
        refuse_existing(parser, [options.jupedsim], force=options.force)


def _export(run: Run, options: argparse.Namespace) -> Iterator[str]:
    floors, folder = floors_named(run.floors, options.floor), options.paraview
    if options.jupedsim:
        if not run.trajectory:
            raise ValueError(f"{options.result} {NO_TRAJECTORY}")
        yield jupedsim.export_jupedsim(run.trajectory, floors, options.every, options.jupedsim)
    if not folder:
        return
    folder.mkdir(parents=True, exist_ok=True)
    for path in paraview.own_files(folder):
        path.unlink(missing_ok=True)
    reliefs = [Relief(floor, run.scenario) for floor in floors]
    yield paraview.export_floors(reliefs, [floor.name for floor in run.floors], folder)
    if run.maps:
        yield from paraview.export_maps(run.maps, reliefs, folder)
    if run.trajectory:
        yield paraview.export_people(run.trajectory, floors, options.every, run.groups, folder)
    else:
        yield f"There are no people to show: {options.result} {NO_TRAJECTORY}."


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(argv)
    if not options.paraview and not options.jupedsim:
        parser.error("give --paraview FOLDER, --jupedsim FILE, or both")
    try:
        with ExitStack() as files:
            run = _open(options.result, files)
            _check_targets(parser, options)
            for told in _export(run, options):
                say(told)
    except ValueError as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
    except (OSError, sqlite3.Error) as error:
        parser.exit(1, f"{parser.prog}: {error}\n")
    return 0
