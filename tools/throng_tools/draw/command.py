"""Draw the floors and people of a result, to scale."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import h5py

from throng_tools.arguments import between
from throng_tools.draw.picture import View, draw, whole_box
from throng_tools.draw.result import Result, floors_named, read_groups, read_scenario

USUAL_RADIUS = 0.16  # m


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="throng-draw", description=__doc__)
    seconds = between(float, 0, 1e9)
    add = parser.add_argument
    add("result", metavar="DIR", type=Path, help="the folder that `throng run` wrote")
    add("-o", "--output", metavar="PNG", type=Path, required=True)
    add("--time", metavar="S", type=seconds, nargs="+", default=[0], help="a panel for each")
    add("--floor", metavar="NAME", nargs="+", help="default: all, the higher over the lower")
    add("--box", metavar=("X0", "Y0", "X1", "Y1"), type=between(float, -1e9, 1e9), nargs=4)
    add("--trail", metavar="S", type=seconds, default=0, help="draw the last S seconds' paths")
    add("--colour", choices=("floor", "speed", "group", "space"), default="floor")
    add(
        "--radius",
        metavar="M",
        type=between(float, 0.01, 100),
        help=f"default: the scenario's if all groups have the same, else {USUAL_RADIUS}",
    )
    add("--width", metavar="PIXELS", type=between(int, 400, 10_000), default=1600)
    return parser


def _view(result: Result, options: argparse.Namespace) -> View:
    floors = floors_named(result.floors, options.floor)
    x0, y0, x1, y1 = options.box or whole_box(floors)
    if x0 >= x1 or y0 >= y1:
        raise ValueError("--box needs X0 < X1 and Y0 < Y1")
    return View(
        floors=floors,
        box=(x0, y0, x1, y1),
        radius=options.radius or result.common_radius() or USUAL_RADIUS,
        trail=options.trail,
        by_speed=options.colour == "speed",
        by_space=options.colour == "space",
        groups=read_groups(options.result) if options.colour == "group" else None,
        width=options.width,
    )


def _frames(result: Result, times: list[float]) -> list[int]:
    frames = [round(time * result.fps) for time in times]
    if max(frames) > result.last_frame:
        end = result.last_frame / result.fps
        raise ValueError(f"--time {max(times):g} is past the last frame, at {end:g} s")
    return frames


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(argv)
    path = options.result / "trajectory.h5"
    if not path.is_file():
        parser.error(f"{path} is not there; a run writes it unless output.fps is 0")
    try:
        with h5py.File(path) as trajectory:
            result = Result(trajectory, read_scenario(options.result))
            figure = draw(result, _frames(result, options.time), _view(result, options))
        figure.savefig(options.output)
    except ValueError as error:
        parser.error(str(error))
    except KeyError as error:
        parser.error(f"{options.result} is not a result of Throng: {error}")
    except OSError as error:
        parser.exit(1, f"{parser.prog}: {error}\n")
    return 0
