"""Whole evacuations beside an earlier build. The targets are against commit 73a4369."""

from dataclasses import replace
from pathlib import Path

from throng_tools.benchmark.bench import Bench, one_core
from throng_tools.benchmark.engine import ALL_ARRIVED
from throng_tools.benchmark.report import Figure


@one_core()
def _gain(bench: Bench, scenario: Path, target: float) -> list[Figure]:
    assert bench.baseline
    earlier = replace(bench, program=bench.baseline)
    turns = [
        [each.run(scenario, ALL_ARRIVED, settings={"output.fps": 0}) for each in (earlier, bench)]
        for _ in range(bench.repeats)
    ]
    return [
        Figure("ns a person and step", [1e9 * new.cost for _, new in turns]),
        Figure(
            "times as fast as the baseline",
            [old.cost / new.cost for old, new in turns],
            at_least=target,
        ),
        Figure("memory over the baseline's", [new.memory / old.memory for old, new in turns]),
    ]


def arena(bench: Bench) -> list[Figure]:
    assert bench.arena
    return _gain(bench, bench.arena, 1.5)


def stadium(bench: Bench) -> list[Figure]:
    return _gain(bench, bench.stadium, 1.6)
