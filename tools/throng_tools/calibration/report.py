"""The outcome of a calibration, as Markdown and as JSON."""

from collections.abc import Iterator, Sequence
from typing import Any

from throng_tools.calibration.manifest import FIT, TEST, UNITS
from throng_tools.calibration.outcome import Outcome, Sensitivity
from throng_tools.calibration.simulation import Figure, mean_error
from throng_tools.markdown import as_text, head, row

FORMAT_VERSION = 1
SETS = {FIT: "Fitting set", TEST: "Test set"}


def number(figure: Figure, value: float) -> str:
    return f"{value:.3f}" if figure.measure.quantity == "count" else f"{value:.2f}"


def span(figure: Figure, ends: tuple[float, float]) -> str:
    low, high = (number(figure, max(end, 0)) for end in ends)
    return low if low == high else f"{low} to {high}"


def quantity(figure: Figure) -> str:
    return f"{as_text(figure.measure.name)}, {UNITS[figure.measure.quantity]}"


def _figures(title: str, figures: Sequence[Figure]) -> Iterator[str]:
    yield f"## {title}\n"
    if not figures:
        yield "It is empty, so nothing shows how well other experiments would be predicted.\n"
        return
    yield head("Experiment", "Quantity", "Measured", "Window", "Simulated")
    for each in figures:
        yield row(
            as_text(each.experiment.name),
            quantity(each),
            span(each, each.measured),
            span(each, each.window),
            number(each, each.value) + ("" if each.passed else ", outside"),
        )
    yield (
        f"\nFigures in their windows: {sum(each.passed for each in figures)} of {len(figures)}. "
        f"The root mean square error is {mean_error(figures):.2f} tolerances.\n"
    )


def _effect(each: Sensitivity) -> str:
    figure, change = max(each.changes, key=lambda pair: abs(pair[1]) / pair[0].tolerance)
    if change == 0:
        return "none, so the fitting set cannot determine it"
    name = as_text(figure.experiment.name)
    return f"{each.step:+.3g} gives {change:+.3f} in {name}: {quantity(figure)}"


def _parameters(sensitivities: Sequence[Sensitivity]) -> Iterator[str]:
    yield "## Parameters\n"
    yield head("Key", "Start", "Fitted", "Uncertainty", "Largest effect")
    for each in sensitivities:
        at_limit = each.value in (each.parameter.low, each.parameter.high)
        yield row(
            as_text(each.parameter.key),
            f"{each.parameter.start:g}",
            f"{each.value:g}" + ", at its limit" * at_limit,
            f"± {each.uncertainty:.2g}",
            _effect(each),
        )


def as_markdown(outcome: Outcome) -> Iterator[str]:
    for use, title in SETS.items():
        figures = [each for each in outcome.figures if each.experiment.use == use]
        if figures or use == TEST:
            yield from _figures(title, figures)
    if outcome.fit:
        yield from _parameters(outcome.sensitivities)
        if not outcome.fit.converged:
            yield "\nThe fit was still moving. Raise --trials, or start from these values."


def _named(figure: Figure) -> dict[str, Any]:
    return {"experiment": figure.experiment.name, "measure": figure.measure.name}


def as_json(outcome: Outcome) -> dict[str, Any]:
    parameters = {
        each.parameter.key: {
            "value": each.value,
            "uncertainty": each.uncertainty,
            "step": each.step,
            "changes": [_named(figure) | {"change": change} for figure, change in each.changes],
        }
        for each in outcome.sensitivities
    }
    figures = [
        _named(each)
        | {
            "use": each.experiment.use,
            "quantity": each.measure.quantity,
            "measured": each.measured,
            "window": each.window,
            "simulated": each.value,
            "passed": each.passed,
        }
        for each in outcome.figures
    ]
    converged = outcome.fit and outcome.fit.converged
    return {
        "version": FORMAT_VERSION,
        "converged": converged,
        "parameters": parameters,
        "figures": figures,
    }
