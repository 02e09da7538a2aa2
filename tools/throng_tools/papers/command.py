"""Reproduce the tables of the models' pages. The status is 1 if a target is missed."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from throng_tools.arguments import between
from throng_tools.benchmark.engine import BenchmarkError
from throng_tools.installation import (
    add_examples_flag,
    add_program_flag,
    find_examples,
    find_program,
)
from throng_tools.papers.lab import MISSED, Lab
from throng_tools.papers.scenes import write_scenes
from throng_tools.papers.tables import TABLES


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="throng-papers", description=__doc__)
    add = parser.add_argument
    add("--table", nargs="+", choices=list(TABLES), default=list(TABLES), help="default: all")
    add("--seeds", metavar="N", type=between(int, 1, 1000), default=3, help="default: 3")
    add_program_flag(parser)
    add_examples_flag(parser)
    add("--write-scenes", metavar="DIR", type=Path, help="only write what examples/implicit holds")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(argv)
    if options.write_scenes:
        write_scenes(options.write_scenes)
        return 0
    program = find_program(parser, options.throng)
    lab = Lab(program, find_examples(parser, options.examples, program), options.seeds)
    met = True
    try:
        for table in options.table:
            print(f"## {table}\n")
            for line in TABLES[table](lab):
                print(line, flush=True)
                met &= MISSED not in line
            print()
    except (BenchmarkError, OSError) as error:
        parser.exit(1, f"{parser.prog}: {error}\n")
    print(f"A figure with a range is the mean over seeds 1 to {lab.seeds}.")
    return 0 if met else 1
