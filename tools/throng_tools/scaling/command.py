"""Measure, plot and project how Throng scales with the number of ranks."""

import argparse
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

from throng_tools.arguments import between, say
from throng_tools.folders import refuse_existing
from throng_tools.installation import add_program_flag, find_program
from throng_tools.scaling.plots import draw
from throng_tools.scaling.projection import Target, describe, left_out, project
from throng_tools.scaling.rows import Row, ScalingError, read_rows
from throng_tools.scaling.series import KINDS, as_csv, as_table, disagreements, find_series
from throng_tools.scaling.sweep import MPIRUN, LaunchError, Point, Sweep

ROWS_FILE, SERIES_FILE = "bench.csv", "scaling.csv"
DERIVED = [SERIES_FILE, *(f"{kind}{ending}.png" for kind in KINDS for ending in ("", "-phases"))]
COUNT = between(int, 1, 2**31 - 2)


def _add_count(parser: argparse.ArgumentParser, flag: str, default: int, what: str) -> None:
    parser.add_argument(
        flag, metavar="N", type=COUNT, default=default, help=f"{what} (default: {default})"
    )


def _add_run_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", dest="folder", metavar="DIR", type=Path, required=True, help="for CSVs and plots")
    add("--kind", nargs="+", choices=KINDS, default=KINDS, help="default: both")
    add("--model", nargs="+", metavar="NAME", help="default: all")
    add("--ranks", nargs="+", metavar="N", type=COUNT, default=[1, 2], help="default: 1 2")
    _add_count(parser, "--people", 40000, "in all, for strong scaling")
    _add_count(parser, "--people-per-rank", 20000, "for weak scaling")
    add("--scenario", metavar="FILE", type=Path, help="strong scaling of this, not of the halls")
    add("--set", metavar="KEY=VALUE", action="append", default=[], help="changes the scenario")
    _add_count(parser, "--steps", 50, "that are measured")
    add("--warm-up", metavar="N", type=between(int, 0, 1e8), default=10, help="steps (default: 10)")
    _add_count(parser, "--repeats", 1, "of each timed run; the median counts")
    _add_count(parser, "--threads", 1, "for each rank")
    add("--backend", choices=["auto", "cpu", "cuda"], default="auto", help="default: auto")
    add("--rebalance", metavar="auto|off|STEPS", default="auto", help="default: auto")
    add(
        "--launcher",
        metavar="COMMAND",
        default=MPIRUN,
        help=f"such as 'srun -n {{ranks}} -c {{threads}}' (default: '{MPIRUN}')",
    )
    add_program_flag(parser)
    add("--force", action="store_true", help=f"start afresh; else it goes on with DIR/{ROWS_FILE}")


def _add_plot_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("tables", metavar="CSV", nargs="+", type=Path, help="from 'throng bench --csv'")
    add("-o", dest="folder", metavar="DIR", type=Path, required=True, help="for the plots")
    add("--force", action="store_true", help="replace earlier plots in DIR")


def _add_project_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("tables", metavar="CSV", nargs="+", type=Path, help="from 'throng bench --csv'")
    _add_count(parser, "--people", 100_000_000, "in all")
    _add_count(parser, "--ranks", 1024, "in all")
    add(
        "--latency",
        metavar="MICROSECONDS",
        type=between(float, 0, 1e6),
        default=5.0,
        help="of a message (default: 5)",
    )
    add(
        "--bandwidth",
        metavar="GB_PER_S",
        type=between(float, 1e-6, 1e6),
        default=0.2,
        help="a rank's share of its node's network (default: 0.2)",
    )


def _present(rows: list[Row], folder: Path) -> int:
    series = find_series(rows)
    files = {SERIES_FILE: as_csv(series).encode()} if series else {}
    for kind in KINDS:
        if of_kind := [one for one in series if one.kind == kind]:
            say(f"\n{as_table(of_kind)}")
            files |= draw(of_kind)
    folder.mkdir(parents=True, exist_ok=True)
    for name in DERIVED:  # none may stay that shows other rows
        (folder / name).unlink(missing_ok=True)
    for name, data in files.items():
        (folder / name).write_bytes(data)
    say(f"\nIn {folder}: {', '.join(files)}" if files else "Plots need two numbers of ranks.")
    faults = disagreements(rows)
    for fault in faults:
        say(f"Not the same result: {fault}")
    return 1 if faults else 0


def _points(options: argparse.Namespace, models: Sequence[str]) -> list[Point]:
    def sizes(ranks: int) -> list[int | None]:
        people = {"strong": options.people, "weak": options.people_per_rank * ranks}
        return [None] if options.scenario else [people[kind] for kind in options.kind]

    points = (
        Point(model, people, ranks)
        for model in models
        for ranks in options.ranks
        for people in sizes(ranks)
    )
    return list(dict.fromkeys(points))


def _launcher(text: str) -> list[str]:
    try:
        words = shlex.split(text)
    except ValueError as error:
        raise ScalingError(f"--launcher: {error}") from None
    if not any("{ranks}" in word for word in words):
        raise ScalingError("--launcher needs {ranks} where their number goes: 'srun -n {ranks}'")
    return words


def _run(parser: argparse.ArgumentParser, options: argparse.Namespace) -> int:
    if options.scenario and "strong" not in options.kind:
        parser.error("a scenario has one size, so it serves for strong scaling only")
    table = options.folder / ROWS_FILE
    sweep = Sweep(
        program=find_program(parser, options.throng),
        launcher=_launcher(options.launcher),
        table=table.absolute(),
        scenario=options.scenario and options.scenario.absolute(),
        settings=options.set,
        threads=options.threads,
        backend=options.backend,
        rebalance=options.rebalance,
        warm_up=options.warm_up,
        steps=options.steps,
    )
    refuse_existing(parser, [table], force=True)
    is_ours = bool(sweep.rows())  # which refuses anything else of that name, even with --force
    refuse_existing(parser, [options.folder / n for n in DERIVED], force=options.force or is_ours)
    options.folder.mkdir(parents=True, exist_ok=True)
    if options.force:
        table.unlink(missing_ok=True)
    sweep.run(_points(options, options.model or sweep.models()), options.repeats)
    return _present(sweep.rows(), options.folder)


def _read(options: argparse.Namespace) -> list[Row]:
    rows: list[Row] = []
    for table in options.tables:
        rows += (found := read_rows(table))
        if not found:
            print(f"throng-scaling: {table} has no rows", file=sys.stderr)
    return rows


def _plot(parser: argparse.ArgumentParser, options: argparse.Namespace) -> int:
    rows = _read(options)
    if not find_series(rows):
        raise ScalingError(
            "no two rows differ only in their ranks, with the same people in all or for each "
            "rank; run 'throng bench' again with other ranks"
        )
    refuse_existing(parser, [options.folder / name for name in DERIVED], force=options.force)
    return _present(rows, options.folder)


def _project(_: argparse.ArgumentParser, options: argparse.Namespace) -> int:
    target = Target(options.people, options.ranks, 1e-6 * options.latency, 1e9 * options.bandwidth)
    rows = _read(options)
    projections = project(rows, target)
    if not projections:
        raise ScalingError(
            "a projection needs, of one model, a run that was not oversubscribed and one on "
            "several ranks; add them with 'throng bench --csv'"
        )
    say(describe(projections, target))
    for line in left_out(rows, projections):
        print(line, file=sys.stderr)
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="throng-scaling", description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, action, add_flags, purpose in (
        ("run", _run, _add_run_flags, "run 'throng bench' over models and ranks, and plot it"),
        ("plot", _plot, _add_plot_flags, "plot CSVs that were made elsewhere; run nothing"),
        ("project", _project, _add_project_flags, "estimate a larger run from such CSVs"),
    ):
        command = commands.add_parser(name, help=purpose, description=purpose)
        command.set_defaults(action=action)
        add_flags(command)
    options = parser.parse_args(argv)
    try:
        return int(options.action(parser, options))
    except ScalingError as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
    except (LaunchError, OSError) as error:
        parser.exit(1, f"{parser.prog}: {error}\n")
