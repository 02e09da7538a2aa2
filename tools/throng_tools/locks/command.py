"""Run random sites that everyone can leave, and list those that lock. Any lock gives status 1."""

import argparse
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import yaml

from throng_tools.arguments import add_jobs_flag, between, say
from throng_tools.installation import add_program_flag, find_program
from throng_tools.locks.search import Outcome, SearchError, run_sites
from throng_tools.locks.sites import random_site

BATCH = 40  # sites to a process


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="throng-locks", description=__doc__)
    add = parser.add_argument
    add("--sites", metavar="N", type=between(int, 1, 10**7), default=200, help="default: 200")
    add("--first", metavar="SEED", type=between(int, 0, 10**9), default=0, help="default: 0")
    add_jobs_flag(parser)
    add(
        "--show",
        metavar="SEED",
        type=between(int, 0, 10**9),
        help="print the scenario of that seed, and run nothing",
    )
    add_program_flag(parser)
    return parser


def _outcomes(program: Path, seeds: range, jobs: int) -> Iterator[Outcome]:
    batches = [seeds[first : first + BATCH] for first in range(0, len(seeds), BATCH)]
    pool = ThreadPoolExecutor(jobs)
    try:
        for outcomes in pool.map(lambda batch: run_sites(program, batch), batches):
            yield from outcomes
    finally:
        pool.shutdown(cancel_futures=True)


def _described(lock: Outcome) -> str:
    site = random_site(lock.seed)
    setting = f"{site['model']['name']}, {site['model']['calibration']}, {site['routing']}"
    return f"Seed {lock.seed} ({setting}): {lock.inside} of {lock.people} are still inside."


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(argv)
    if options.show is not None:
        say(yaml.safe_dump(random_site(options.show), sort_keys=False, default_flow_style=None))
        return 0
    program = find_program(parser, options.throng)
    seeds = range(options.first, options.first + options.sites)
    locks = 0
    try:
        for outcome in _outcomes(program, seeds, options.jobs):
            if outcome.inside:
                locks += 1
                say(_described(outcome))
    except (SearchError, OSError) as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
    say(f"{locks} of {len(seeds)} sites locked.")
    return int(locks > 0)
