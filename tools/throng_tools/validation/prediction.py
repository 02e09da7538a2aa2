"""The shipped calibrations against their manifests, and against a drill."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from throng_tools.calibration.manifest import (
    FIT,
    SHIPPED,
    TEST,
    Experiment,
    Measure,
    read_manifest,
)
from throng_tools.calibration.report import number, quantity, span
from throng_tools.calibration.simulation import Figure, Simulator, prepare
from throng_tools.validation.trial import Comparison, Finding, Trial

DRILL_SCENARIO, DRILL_COUNTS = "drill.yaml", "measured.csv"
DRILL_SOURCE = "Hostikka et al., VTT Working Papers 85"
FIRST_SEED = 101  # beyond those of the fits


def experiments_of(trial: Trial) -> tuple[Experiment, ...]:
    return read_manifest(SHIPPED[trial.calibration], trial.recordings).experiments


def can_run(trial: Trial, experiment: Experiment) -> bool:
    """The folder of recordings need not have them all."""
    return not experiment.recording or bool(trial.recordings and experiment.recording.path.exists())


def figures(trial: Trial, experiments: Sequence[Experiment]) -> list[Figure]:
    """The suite keeps every core busy, so these runs take turns."""
    prepared = [prepare(trial.program, each, trial.folder) for each in experiments]
    settings = {"model.name": trial.model, "model.calibration": trial.calibration}
    with ThreadPoolExecutor(1) as pool:
        simulator = Simulator(trial.program, range(FIRST_SEED, FIRST_SEED + trial.seeds), pool)
        return simulator.figures(prepared, settings)


def recorded_figures(trial: Trial, file: str) -> dict[str, Figure]:
    """Of the experiment with that recording, by quantity."""
    chosen = [e for e in experiments_of(trial) if e.recording and e.recording.path.name == file]
    return {figure.measure.quantity: figure for figure in figures(trial, chosen)}


def subject_of(figure: Figure) -> str:
    return f"{figure.experiment.name}: {quantity(figure)}"


def _finding(figure: Figure) -> Finding:
    return Finding(
        subject_of(figure),
        span(figure, figure.window),
        number(figure, figure.value),
        figure.passed,
        source=figure.experiment.source,
        comparison=Comparison(span(figure, figure.measured), figure.experiment.use == FIT),
    )


def _not_run(name: str, source: str) -> Finding:
    return Finding(name, "", "not run", None, source=source)


def manifest(trial: Trial) -> Iterator[Finding]:
    for experiment in experiments_of(trial):
        if can_run(trial, experiment):
            yield from map(_finding, figures(trial, [experiment]))
        else:
            yield _not_run(experiment.name, experiment.source)


def drill(trial: Trial) -> Iterator[Finding]:
    name = "Office drill, six storeys"
    if not trial.drill:
        yield _not_run(name, DRILL_SOURCE)
        return
    counts = Measure("people out", "count", trial.drill / DRILL_COUNTS, measured=(0, 0))
    experiment = Experiment(
        name, TEST, DRILL_SOURCE, trial.drill / DRILL_SCENARIO, {}, None, (counts,)
    )
    (finding,) = map(_finding, figures(trial, [experiment]))
    yield replace(finding, comparison=Comparison("nine counts", is_fitted=False))
