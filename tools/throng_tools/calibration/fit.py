"""Least squares over the fitting set, and how much each parameter matters to each figure."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from throng_tools.calibration.manifest import Parameter

# Of a parameter's range. A crowd is chaotic, so a small difference would measure only noise.
STEP = 0.1
DIGITS = 3

Values = dict[str, float]  # by key
Errors = Callable[[Values], np.ndarray]  # in tolerances


@dataclass(frozen=True)
class Fit:
    values: Values
    converged: bool


def _values(parameters: Sequence[Parameter], point: np.ndarray) -> Values:
    """Rounded, so that the printed values repeat the runs bit for bit."""
    return {
        each.key: min(max(float(f"{x:.{DIGITS}g}"), each.low), each.high)
        for each, x in zip(parameters, point, strict=True)
    }


def steps(parameters: Sequence[Parameter]) -> np.ndarray:
    return np.array([STEP * (each.high - each.low) for each in parameters])


def slopes(function: Errors, parameters: Sequence[Parameter], values: Values) -> np.ndarray:
    """Central differences, with a column for each parameter."""
    point = np.array([values[each.key] for each in parameters])
    columns = []
    for each, step in zip(parameters, np.diag(steps(parameters)), strict=True):
        low, high = _values(parameters, point - step), _values(parameters, point + step)
        width = high[each.key] - low[each.key] or np.inf  # rounding may close a narrow range
        columns.append((function(high) - function(low)) / width)
    return np.column_stack(columns)


def fit(errors: Errors, parameters: Sequence[Parameter], trials: int) -> Fit:
    solution = least_squares(
        lambda point: errors(_values(parameters, point)),
        [each.start for each in parameters],
        lambda point: slopes(errors, parameters, _values(parameters, point)),
        bounds=([each.low for each in parameters], [each.high for each in parameters]),
        method="dogbox",
        x_scale=steps(parameters),
        ftol=1e-2,
        xtol=1e-2,
        max_nfev=trials,
    )
    return Fit(_values(parameters, solution.x), solution.success)


def uncertainties(error_slopes: np.ndarray, parameters: Sequence[Parameter]) -> np.ndarray:
    """Standard errors if each figure were uncertain by its tolerance, and at most the range."""
    ranges = steps(parameters) / STEP
    information = error_slopes.T @ error_slopes + np.diag(ranges**-2.0)
    return np.asarray(np.sqrt(np.diag(np.linalg.inv(information))))
