"""Make flow fields for guidance from recorded people, one for each pattern of motion."""

import argparse
import json
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from throng_tools.arguments import between
from throng_tools.flow.patterns import Motions, Pattern, find_patterns
from throng_tools.flow.placement import Placement
from throng_tools.flow.trajectories import UNITS, read_trajectories


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="throng-flow", description=__doc__)
    add = parser.add_argument
    add("kind", choices=("trajectories", "video"))
    add("file", type=Path)
    add("-o", "--output", metavar="DIR", type=Path, required=True, help="gets flow-1.csv and so on")
    add(
        "--match",
        metavar=("U", "V", "X", "Y"),
        type=between(float, -1e8, 1e8),
        nargs=4,
        action="append",
        help="a point of the recording, in metres or pixels, and its place on the plan; repeat it",
    )
    add("--cell", metavar="M", type=between(float, 0.125, 100), default=0.5, help="default: 0.5")
    add(
        "--least-share",
        metavar="SHARE",
        type=between(float, 0, 1),
        default=0.05,
        help="of all motion, for a pattern to be kept; default: 0.05",
    )
    add("--unit", choices=list(UNITS), help="of a text file; default: as its header says")
    add("--floor", metavar="N", type=between(int, 0, 65535), default=0, help="of a trajectory.h5")
    add("--force", action="store_true", help="replace earlier files of those names")
    return parser


def _read(options: argparse.Namespace) -> Motions:
    is_video = options.kind == "video"
    placement = Placement(options.match or [], is_video) if is_video or options.match else None
    if not options.file.is_file():
        raise ValueError(f"{options.file} is not there")
    if not is_video:
        motions = read_trajectories(options.file, options.unit, options.floor)
    elif find_spec("cv2"):
        from throng_tools.flow.video import read_video

        motions = read_video(options.file)
    else:
        raise ValueError("video needs OpenCV; install throng-tools[video]")
    return placement.apply(motions) if placement else motions


def _write(patterns: list[Pattern], options: argparse.Namespace) -> None:
    paths = [options.output / f"flow-{n}.csv" for n in range(1, len(patterns) + 1)]
    for path in paths:
        if path.exists() and not options.force:
            raise ValueError(f"{path} is there already; add --force to replace it")
    options.output.mkdir(parents=True, exist_ok=True)
    print("guidance:")
    for pattern, path in zip(patterns, paths, strict=True):
        pattern.write(path)
        name = json.dumps(str(path), ensure_ascii=False)
        about = (
            f"{pattern.share:.0%} of the motion, at {pattern.heading:.0f}° from east on the whole"
        )
        print(f"  - {{flow: {name}, width: {2 * options.cell:g}}}  # {about}")


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(argv)
    try:
        patterns = find_patterns(_read(options), options.cell, options.least_share)
        if not patterns:
            raise ValueError(f"no pattern of motion shows in {options.file}; try a larger --cell")
        _write(patterns, options)
    except ValueError as error:
        parser.error(str(error))
    except OSError as error:
        parser.exit(1, f"{parser.prog}: {error}\n")
    return 0
