"""Finds the program and its examples, in a checkout or where they are installed."""

import argparse
import shutil
from pathlib import Path

BUILT = Path("build/throng")


def add_program_flag(parser: argparse.ArgumentParser) -> None:
    default = f"{BUILT} if it is there, else throng on PATH"
    parser.add_argument("--throng", metavar="PATH", type=Path, help=f"default: {default}")


def add_examples_flag(parser: argparse.ArgumentParser) -> None:
    default = "those of the checkout that you are in, else the program's"
    parser.add_argument("--examples", metavar="DIR", type=Path, help=f"default: {default}")


def find_program(parser: argparse.ArgumentParser, given: Path | None) -> Path:
    """An absolute path without links. Ends with a usage error if there is none."""
    if given and not given.is_file():
        parser.error(f"{given} is not there, or is not a file")
    found = given or (BUILT if BUILT.is_file() else shutil.which("throng"))
    if not found:
        parser.error("throng is not on PATH; install it, or name the program with --throng")
    return Path(found).resolve()


def find_examples(parser: argparse.ArgumentParser, given: Path | None, program: Path) -> Path:
    """Ends with a usage error if there are none."""
    if given:
        if not given.is_dir():
            parser.error(f"{given} is not there, or is not a folder")
        return given
    prefix = program.parent.parent  # of an installation, or the checkout that built it
    places = Path("examples"), prefix / "share/throng/examples", prefix / "examples"
    # Other projects have a folder of that name too.
    found = [place for place in places if (place / "validation/rimea-01.yaml").is_file()]
    if not found:
        parser.error(f"no examples are installed with {program}; name their folder with --examples")
    return found[0]
