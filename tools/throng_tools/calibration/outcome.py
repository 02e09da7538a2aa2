"""A calibration from start to end: the fit on one set of experiments, and the test on both."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from throng_tools.calibration.fit import Fit, Values, fit, slopes, steps, uncertainties
from throng_tools.calibration.manifest import FIT, Experiment, Parameter
from throng_tools.calibration.simulation import Figure, Simulator, mean_error


@dataclass(frozen=True)
class Sensitivity:
    parameter: Parameter
    value: float
    uncertainty: float
    step: float
    changes: list[tuple[Figure, float]]  # of the fitting set, if the parameter rose by `step`


@dataclass(frozen=True)
class Outcome:
    fit: Fit | None
    sensitivities: list[Sensitivity]
    figures: list[Figure]


Trial = Callable[[Values], list[Figure]]


def _errors(figures: Sequence[Figure]) -> np.ndarray:
    return np.concatenate([figure.errors for figure in figures])


def _sensitivities(
    trial: Trial, parameters: Sequence[Parameter], values: Values
) -> list[Sensitivity]:
    spreads = uncertainties(slopes(lambda v: _errors(trial(v)), parameters, values), parameters)
    rates = slopes(lambda v: np.array([each.value for each in trial(v)]), parameters, values)
    return [
        Sensitivity(
            each,
            values[each.key],
            float(spread),
            float(step),
            list(zip(trial(values), (rate * step).tolist(), strict=True)),
        )
        for each, spread, step, rate in zip(
            parameters, spreads, steps(parameters), rates.T, strict=True
        )
    ]


def calibrate(
    simulator: Simulator,
    experiments: Sequence[Experiment],
    parameters: Sequence[Parameter],
    trials: int,
    progress: Callable[[str], None],
) -> Outcome:
    """The figures come from seeds that the fit has not seen, so luck cannot flatter them."""
    fitting_set = [each for each in experiments if each.use == FIT]
    seeds = simulator.seeds
    fresh = replace(simulator, seeds=range(seeds.stop, seeds.stop + len(seeds)))

    @cache
    def run(*items: tuple[str, float]) -> list[Figure]:
        figures = simulator.figures(fitting_set, dict(items))
        values = ", ".join(f"{key} {value:g}" for key, value in items)
        progress(f"error {mean_error(figures):.3f} with {values}")
        return figures

    def trial(values: Values) -> list[Figure]:
        return run(*values.items())

    if not parameters:
        return Outcome(None, [], fresh.figures(experiments, {}))
    # A fault in the test set should show now, and not after the fit.
    starts = {each.key: each.start for each in parameters}
    replace(simulator, seeds=seeds[:1]).figures(experiments, starts)
    found = fit(lambda values: _errors(trial(values)), parameters, trials)
    return Outcome(
        found,
        _sensitivities(trial, parameters, found.values),
        fresh.figures(experiments, found.values),
    )
