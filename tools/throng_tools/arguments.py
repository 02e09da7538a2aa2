"""What the tools' command lines share."""

import argparse
import os
import sys
from collections.abc import Callable
from typing import TypeVar

Number = TypeVar("Number", int, float)


def between(kind: type[Number], low: float, high: float) -> Callable[[str], Number]:
    """An argparse type for a number in a closed range."""

    def number(text: str) -> Number:
        value = kind(text)
        if not low <= value <= high:
            raise argparse.ArgumentTypeError(f"{text} is not between {low:g} and {high:g}")
        return value

    return number


def add_jobs_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--jobs",
        metavar="N",
        type=between(int, 1, 1024),
        default=len(os.sched_getaffinity(0)),
        help="processes at a time; default: one for each core",
    )


def say(text: str) -> None:
    """Prints users' names and m² also where the terminal's encoding lacks them."""
    encoding = sys.stdout.encoding or "utf-8"
    print(text.rstrip("\n").encode(encoding, "replace").decode(encoding), flush=True)
