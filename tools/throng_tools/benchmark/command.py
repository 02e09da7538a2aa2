"""Measure Throng beside RVO2 and JuPedSim. The status is 1 if a target is missed."""

import argparse
import tempfile
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from throng_tools.arguments import between
from throng_tools.benchmark.bench import Bench
from throng_tools.benchmark.cases import ARENA_CASES, BASELINE_CASES, CASES, PEERS
from throng_tools.benchmark.engine import BenchmarkError
from throng_tools.benchmark.report import TABLE_HEAD, describe_setting, table_row
from throng_tools.installation import add_program_flag, find_program


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="throng-benchmark", description=__doc__)
    add = parser.add_argument
    add("--case", nargs="+", choices=list(CASES), default=list(CASES), help="default: all")
    add("--arena", metavar="SCENARIO", type=Path, help="without it, its cases are skipped")
    add(
        "--baseline",
        metavar="PROGRAM",
        type=Path,
        help="an earlier build to compare with; without it, its cases are skipped",
    )
    add_program_flag(parser)
    add("--repeats", metavar="N", type=between(int, 1, 100), default=3, help="default: 3")
    add(
        "--scale",
        metavar="FACTOR",
        type=between(float, 0.005, 10),
        default=1.0,
        help="on the number of people, but for the arena; targets are judged at 1 only",
    )
    return parser


def _reason_to_skip(bench: Bench, case: str) -> str | None:
    if case in ARENA_CASES and bench.arena is None:
        return "no `--arena` given"
    if case == "python" and not find_spec("throng"):
        return "the package `throng` is not installed"
    return "no `--baseline` given" if case in BASELINE_CASES and bench.baseline is None else None


def _measure(bench: Bench, cases: list[str]) -> bool:
    """Prints each case's rows as it ends. True if no target was missed."""
    met = True
    print(TABLE_HEAD, flush=True)
    for case in cases:
        if reason := _reason_to_skip(bench, case):
            print(f"| {case} | | | | | skipped: {reason} |", flush=True)
            continue
        judged = bench.scale == 1 or case in ARENA_CASES
        for figure in CASES[case](bench):
            print(table_row(case, figure, judged), flush=True)
            met &= not (judged and figure.missed)
    return met


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(argv)
    cases = [case for case in CASES if case in options.case]
    peers = list(dict.fromkeys(PEERS[case] for case in cases if case in PEERS))
    for peer in peers:
        if not find_spec(peer):
            parser.error(f"{peer} is not installed; install throng-tools[bench]")
    program = find_program(parser, options.throng)
    for path in options.arena, options.baseline:
        if path and not path.is_file():
            parser.error(f"there is no file {path}")
    baseline = options.baseline and options.baseline.resolve()

    with tempfile.TemporaryDirectory(prefix="throng-") as folder:
        bench = Bench(
            program, Path(folder), options.arena, options.scale, options.repeats, baseline
        )
        try:
            met = _measure(bench, cases)
        except (BenchmarkError, OSError) as error:
            parser.exit(1, f"{parser.prog}: {error}\n")
    if bench.last_summary:
        print(f"\n{describe_setting(bench.last_summary, peers)} Repeats: {bench.repeats}.")
    return 0 if met else 1
