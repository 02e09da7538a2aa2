"""Run the validation suite and write its page. The status is 1 if the default model fails."""

import argparse
import os
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from throng_tools.arguments import between
from throng_tools.installation import (
    add_examples_flag,
    add_program_flag,
    find_examples,
    find_program,
)
from throng_tools.validation.capacity import BOTTLENECK_FILE, TWO_WAY_FILE
from throng_tools.validation.page import write_page
from throng_tools.validation.prediction import DRILL_COUNTS, DRILL_SCENARIO
from throng_tools.validation.suite import MODELS, TESTS, Findings, Setting, has_failed, run_test
from throng_tools.validation.trial import DEFAULT_MODEL

PAGE = Path("docs/validation.md")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="throng-validate", description=__doc__)
    add = parser.add_argument
    add(
        "--test",
        metavar="NAME",
        nargs="+",
        choices=list(TESTS),
        help=f"default: all of {', '.join(TESTS)}",
    )
    add("--model", metavar="NAME", nargs="+", choices=MODELS, help="default: all")
    add("--seeds", metavar="N", type=between(int, 1, 1000), default=5, help="default: 5")
    add("--recordings", metavar="DIR", type=Path, help="holds the recordings of the experiments")
    add("--drill", metavar="DIR", type=Path, help=f"holds {DRILL_SCENARIO} and {DRILL_COUNTS}")
    add(
        "-o",
        "--output",
        metavar="PAGE",
        type=Path,
        help=f"default: {PAGE} for the whole suite, and none for a part",
    )
    add_program_flag(parser)
    add_examples_flag(parser)
    return parser


def _run(setting: Setting, names: Sequence[str], models: Sequence[str]) -> Findings:
    findings: Findings = {}
    with ProcessPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        jobs = {
            (n, m): pool.submit(run_test, setting, n, m)
            for m in models
            for n in names
            if m in TESTS[n].models
        }
        for (name, model), job in jobs.items():
            findings[name, model] = job.result()
            for finding in findings[name, model]:
                figures = f"{finding.found} ({finding.expected})" + "  FAILS" * has_failed(
                    [finding]
                )
                print(f"{name}, {model}: {finding.subject}: {figures}", flush=True)
    return findings


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(argv)
    recordings = options.recordings and options.recordings.resolve()
    program = find_program(parser, options.throng)
    scenes = find_examples(parser, options.examples, program) / "validation"
    drill = options.drill and options.drill.resolve()
    setting = Setting(program, scenes, recordings, drill, options.seeds)
    recorded = [recordings / name for name in (BOTTLENECK_FILE, TWO_WAY_FILE) if recordings]
    recorded += [drill / name for name in (DRILL_SCENARIO, DRILL_COUNTS) if drill]
    for path in scenes, *recorded:
        if not path.exists():
            parser.error(f"{path} is not there")
    is_whole = not options.test and not options.model
    page = options.output or (PAGE if is_whole and PAGE.parent.is_dir() else None)
    if page and (page.suffix != ".md" or not page.parent.is_dir()):
        parser.error(f"{page} must end in .md, and lie in a folder that is there")
    findings = _run(setting, options.test or list(TESTS), options.model or MODELS)
    if page:
        flags = " --recordings DIR" * bool(recordings) + " --drill DIR" * bool(drill)
        write_page(findings, page, parser.prog + flags, options.seeds)
        print(f"Wrote {page}")
    return int(
        any(has_failed(found) for (_, model), found in findings.items() if model == DEFAULT_MODEL)
    )
