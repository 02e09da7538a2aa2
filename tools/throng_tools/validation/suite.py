"""Which test runs with which model."""

import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from throng_tools.benchmark.engine import BenchmarkError
from throng_tools.calibration.manifest import ManifestError
from throng_tools.validation import capacity, crowds, peer, prediction, robustness, walkers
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


ONLY_DEFAULT = (DEFAULT_MODEL,)
# The sources of the windows.
RIMEA, IMO, BY_HAND, OURS = "RiMEA", "IMO", "By hand", "Our assumption"
WEIDMANN, JUELICH = "Weidmann's curve, with our tolerance", "Jülich, with our tolerance"


@dataclass(frozen=True)
class Test:
    title: str
    check: Callable[[Trial], Iterable[Finding]]
    source: str
    calibration: str = "design"
    models: tuple[str, ...] = MODELS


VERIFICATION = {
    "rimea-1": Test("RiMEA 1, corridor", walkers.corridor, RIMEA),
    "rimea-2": Test("RiMEA 2 and 3, stair", walkers.stair, BY_HAND),
    "rimea-4": Test("RiMEA 4, fundamental diagram", crowds.fundamental_diagram, WEIDMANN),
    "rimea-5": Test("RiMEA 5, delays", walkers.delays, BY_HAND),
    "rimea-6": Test("RiMEA 6, corner", walkers.corner, RIMEA),
    "rimea-7": Test("RiMEA 7, speeds by age", walkers.speeds_by_age, OURS),
    "rimea-8": Test("RiMEA 8, three storeys", crowds.building, OURS),
    "rimea-9": Test("RiMEA 9, half the exits", crowds.half_the_exits, BY_HAND),
    "rimea-10": Test("RiMEA 10, assigned exits", walkers.assigned_exits, RIMEA),
    "rimea-11": Test("RiMEA 11, choice of exit", crowds.near_and_far_exit, BY_HAND),
    "rimea-12": Test("RiMEA 12, bottlenecks", crowds.bottlenecks, OURS),
    "rimea-13": Test("RiMEA 13, crowded stair", crowds.crowded_stair, RIMEA),
    "rimea-14": Test("RiMEA 14, choice of route", walkers.route_over_floors, BY_HAND),
    "rimea-15": Test("RiMEA 15, wide corner", crowds.wide_corner, OURS),
    "rimea-16": Test("RiMEA 16, single file", crowds.single_file, RIMEA),
    "imo-4": Test("IMO 4, exit flow", crowds.exit_flow, IMO),
    "imo-8": Test("IMO 8, counterflow", crowds.counterflow, IMO),
    "iso-9": Test("ISO 9, lost exit", walkers.lost_exit, BY_HAND),
    "iso-18": Test("ISO 18, smoke", walkers.smoke, BY_HAND),
}
# These share the page's first table.
PREDICTION = {
    "experiments": Test("Experiments", prediction.manifest, JUELICH, "laboratory", ONLY_DEFAULT),
    "drill": Test("Office drill", prediction.drill, OURS, "laboratory", ONLY_DEFAULT),
}
PEER = "jupedsim"
TESTS = {
    **PREDICTION,
    PEER: Test("JuPedSim", peer.jupedsim_figures, JUELICH, "laboratory", ONLY_DEFAULT),
    **VERIFICATION,
    "design-doors": Test("Door flows", capacity.design_doors, IMO),
    "design-corridor": Test("Corridor speeds", capacity.design_corridor, WEIDMANN),
    "green-guide": Test("Rates of passage", prediction.manifest, OURS, "green-guide", ONLY_DEFAULT),
    "measured-doors": Test("Door flows", capacity.measured_doors, JUELICH, "laboratory"),
    "measured-corridor": Test("Corridor speeds", capacity.measured_corridor, JUELICH, "laboratory"),
    "two-way": Test("Two-way corridor", capacity.two_way_corridor, JUELICH, "laboratory"),
    "design-jam": Test("Jam", capacity.jam, OURS),
    "laboratory-jam": Test("Jam", capacity.jam, OURS, "laboratory"),
    "design-numerics": Test("Numerics", robustness.numerics, OURS, models=FITTED),
    "laboratory-numerics": Test("Numerics", robustness.numerics, OURS, "laboratory", ONLY_DEFAULT),
    "design-door-numerics": Test(
        "Numerics at doors", robustness.door_numerics, OURS, models=ONLY_DEFAULT
    ),
    "laboratory-door-numerics": Test(
        "Numerics at doors", robustness.door_numerics, OURS, "laboratory", ONLY_DEFAULT
    ),
    "seeds": Test("Seeds that finish", robustness.every_seed_finishes, OURS, models=ONLY_DEFAULT),
}

Findings = dict[tuple[str, str], list[Finding]]  # by test and model


@dataclass(frozen=True)
class Setting:
    program: Path
    scenes: Path
    recordings: Path | None
    drill: Path | None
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
            setting.drill,
            Path(folder),
            model,
            test.calibration,
            seeds,
        )
        try:
            findings.extend(test.check(trial))
        except (UnfinishedError, BenchmarkError, ManifestError) as error:
            findings.append(
                Finding("the runs", "end with everyone out", str(error).splitlines()[-1], False)
            )
    return findings


def has_failed(findings: Iterable[Finding]) -> bool:
    return any(finding.passed is not None and not finding.passed for finding in findings)
