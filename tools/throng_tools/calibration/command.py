"""Fit scenario keys to experiments, and test them on others. The status is 1 if a test misses."""

import argparse
import json
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from throng_tools.arguments import add_jobs_flag, between, say
from throng_tools.calibration.manifest import FIT, SHIPPED, TEST, ManifestError, read_manifest
from throng_tools.calibration.outcome import Outcome, calibrate
from throng_tools.calibration.report import as_json, as_markdown
from throng_tools.calibration.simulation import Simulator, prepare, worker_pool
from throng_tools.installation import add_program_flag, find_program


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="throng-calibrate", description=__doc__)
    add = parser.add_argument
    add("manifest", metavar="MANIFEST", help=f"a YAML file, or one of {', '.join(SHIPPED)}")
    add(
        "--recordings",
        metavar="DIR",
        type=Path,
        help="holds the recorded trajectories; default: the manifest's folder",
    )
    add("--no-fit", action="store_true", help="only compare, with the scenarios' own values")
    add("--seeds", metavar="N", type=between(int, 1, 1000), help="default: the manifest's")
    add(
        "--trials",
        metavar="N",
        type=between(int, 2, 1000),
        default=12,
        help="the most points that the optimiser tries; default: 12",
    )
    add("-o", "--output", metavar="FILE", type=Path, help="also write everything to this .json")
    add_jobs_flag(parser)
    add_program_flag(parser)
    return parser


def _run(options: argparse.Namespace, path: Path, program: Path) -> Outcome:
    manifest = read_manifest(path, options.recordings)
    parameters = () if options.no_fit else manifest.parameters
    if parameters and all(each.use != FIT for each in manifest.experiments):
        raise ManifestError(f"{path}: there are parameters, but no experiment has 'use: fit'")
    seeds = range(1, 1 + (options.seeds or manifest.seeds))
    with (
        tempfile.TemporaryDirectory(prefix="throng-") as folder,
        worker_pool(options.jobs) as pool,
    ):
        experiments = [prepare(program, each, Path(folder)) for each in manifest.experiments]
        return calibrate(
            Simulator(program, seeds, pool),
            experiments,
            parameters,
            options.trials,
            lambda line: print(line, file=sys.stderr, flush=True),
        )


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(argv)
    program = find_program(parser, options.throng)
    path, output = Path(options.manifest), options.output
    if options.manifest in SHIPPED and not path.is_file():
        path = SHIPPED[options.manifest]
    if output and (output.suffix != ".json" or not output.parent.is_dir() or output.is_dir()):
        parser.error(f"{output} must end in .json, and lie in a folder that is there")
    try:
        outcome = _run(options, path, program)
        say("\n".join(as_markdown(outcome)))
        if output:
            output.write_text(json.dumps(as_json(outcome), indent=1) + "\n")
    except (ManifestError, OSError) as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
    return int(any(not each.passed for each in outcome.figures if each.experiment.use == TEST))
