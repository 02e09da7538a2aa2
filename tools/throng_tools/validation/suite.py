"""Which test runs with which model."""

import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from throng_tools.benchmark.engine import BenchmarkError
from throng_tools.validation import capacity, crowds, robustness, walkers
from throng_tools.validation.trial import DEFAULT_MODEL, Finding, Trial, UnfinishedError

# These are held to both calibrations, and so get all the seeds.
FITTED = (DEFAULT_MODEL, "lookahead", "hybrid", "implicit")
MODELS = (
    *FITTED,
    "continuum",
    "continuum-lookahead",
    "power-law",
    "social-force",
    "rvo",
    "personal-space",
)


@dataclass(frozen=True)
class Test:
    title: str
    check: Callable[[Trial], Iterable[Finding]]
    calibration: str = "design"
    models: tuple[str, ...] = MODELS


VERIFICATION = {
    "rimea-1": Test("RiMEA 1, corridor", walkers.corridor),
    "rimea-2": Test("RiMEA 2 and 3, stair", walkers.stair),
    "rimea-4": Test("RiMEA 4, fundamental diagram", crowds.fundamental_diagram),
    "rimea-5": Test("RiMEA 5, delays", walkers.delays),
    "rimea-6": Test("RiMEA 6, corner", walkers.corner),
    "rimea-7": Test("RiMEA 7, speeds by age", walkers.speeds_by_age),
    "rimea-8": Test("RiMEA 8, three storeys", crowds.building),
    "rimea-9": Test("RiMEA 9, half the exits", crowds.half_the_exits),
    "rimea-10": Test("RiMEA 10, assigned exits", walkers.assigned_exits),
    "rimea-11": Test("RiMEA 11, choice of exit", crowds.near_and_far_exit),
    "rimea-12": Test("RiMEA 12, bottlenecks", crowds.bottlenecks),
    "rimea-13": Test("RiMEA 13, crowded stair", crowds.crowded_stair),
    "rimea-14": Test("RiMEA 14, choice of route", walkers.route_over_floors),
    "rimea-15": Test("RiMEA 15, wide corner", crowds.wide_corner),
    "rimea-16": Test("RiMEA 16, single file", crowds.single_file),
    "imo-4": Test("IMO 4, exit flow", crowds.exit_flow),
    "imo-8": Test("IMO 8, counterflow", crowds.counterflow),
    "iso-9": Test("ISO 9, lost exit", walkers.lost_exit),
    "iso-18": Test("ISO 18, smoke", walkers.smoke),
}
TESTS = VERIFICATION | {
    "design-doors": Test("Door flows", capacity.design_doors),
    "design-corridor": Test("Corridor speeds", capacity.design_corridor),
    "measured-doors": Test("Door flows", capacity.measured_doors, "laboratory"),
    "measured-corridor": Test("Corridor speeds", capacity.measured_corridor, "laboratory"),
    "two-way": Test("Two-way corridor", capacity.two_way_corridor, "laboratory"),
    "design-numerics": Test("Numerics", robustness.numerics, models=FITTED),
    "laboratory-numerics": Test("Numerics", robustness.numerics, "laboratory", (DEFAULT_MODEL,)),
    "seeds": Test("Seeds that finish", robustness.every_seed_finishes, models=(DEFAULT_MODEL,)),
}

Findings = dict[tuple[str, str], list[Finding]]  # by test and model


@dataclass(frozen=True)
class Setting:
    program: Path
    scenes: Path
    recordings: Path | None
    seeds: int


def run_test(setting: Setting, name: str, model: str) -> list[Finding]:
    """A run that fails or does not finish is a finding too."""
    test = TESTS[name]
    findings: list[Finding] = []
    with tempfile.TemporaryDirectory(prefix="throng-") as folder:
        seeds = setting.seeds if model in FITTED else 1
        trial = Trial(
            setting.program,
            setting.scenes,
            setting.recordings,
            Path(folder),
            model,
            test.calibration,
            seeds,
        )
        try:
            findings.extend(test.check(trial))
        except (UnfinishedError, BenchmarkError) as error:
            findings.append(
                Finding("the runs", "end with everyone out", str(error).splitlines()[-1], False)
            )
    return findings


def has_failed(findings: Iterable[Finding]) -> bool:
    return any(finding.passed is not None and not finding.passed for finding in findings)
