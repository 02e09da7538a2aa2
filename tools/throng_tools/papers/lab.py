"""Runs examples for a table, and writes its rows."""

import os
import tempfile
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from throng_tools.benchmark.engine import ALL_ARRIVED, Run, Settings, run_throng

Item = TypeVar("Item")
Product = TypeVar("Product")
Outcome = tuple[float, float]  # two figures of one run
MISSED = "**missed**"


def on_all_cores(work: Callable[[Item], Product], items: Iterable[Item]) -> list[Product]:
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return list(pool.map(work, items))


@dataclass(frozen=True)
class Lab:
    program: Path
    examples: Path
    seeds: int

    def each_seed(self, work: Callable[[int], Outcome]) -> list[Outcome]:
        return on_all_cores(work, range(1, self.seeds + 1))

    def run(self, scene: str, settings: Settings, results: Path | None = None) -> Run:
        path = self.examples / f"{scene}.yaml"
        return run_throng(self.program, path, ALL_ARRIVED, settings=settings, results=results)

    def outcomes(self, scene: str, settings: Settings) -> list[Outcome]:
        def work(seed: int) -> Outcome:
            summary = self.run(scene, {**settings, "seed": seed, "output.fps": 0}).summary
            return summary["evacuation_time"], summary["inconsistency"]["mean"]

        return self.each_seed(work)

    def orders(
        self, scene: str, settings: Settings, measure: Callable[[Path], Outcome]
    ) -> list[Outcome]:
        def work(seed: int) -> Outcome:
            with tempfile.TemporaryDirectory(prefix="throng-") as folder:
                self.run(scene, {**settings, "seed": seed}, Path(folder, "results"))
                return measure(Path(folder, "results"))

        return self.each_seed(work)
