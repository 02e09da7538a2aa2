"""Simulated figures over the measured or required ones."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from throng_tools.validation.capacity import DESIGN_FLOW, MEASURED_FLOWS, MEASURED_SPEEDS
from throng_tools.validation.measures import weidmann
from throng_tools.validation.suite import FITTED, MODELS, TESTS, Findings

BAND = "0.88"
SPEED_AXES = {"xlabel": "people per m²", "ylabel": "m/s"}


def _weidmann(axes: Axes) -> None:
    densities = np.linspace(0.5, 6, 60)
    speeds = np.array([weidmann(density) for density in densities])
    axes.fill_between(densities, np.maximum(speeds - 0.15, 0), speeds + 0.15, color=BAND)
    axes.plot(densities, speeds, "k--", label="Weidmann, ± 0.15")
    axes.set(**SPEED_AXES)


def _guideline_flows(axes: Axes) -> None:
    axes.axhspan(*DESIGN_FLOW, color=BAND, label="guidelines")
    axes.set(xlabel="width, m", ylabel="people per metre and second")


def _measured_flows(axes: Axes) -> None:
    widths = list(MEASURED_FLOWS)
    low, high = np.array(list(MEASURED_FLOWS.values())).T
    axes.fill_between(widths, 0.75 * low, 1.25 * high, color=BAND)
    axes.errorbar(
        widths,
        (low + high) / 2,
        (high - low) / 2,
        fmt="ks",
        capsize=4,
        label="measured, ± 25%",
        zorder=5,
    )
    axes.set(xlabel="width, m", ylabel="people a second")


def _measured_speeds(axes: Axes) -> None:
    densities, speeds = np.array(list(MEASURED_SPEEDS.items())).T
    axes.fill_between(densities, speeds - 0.12, speeds + 0.12, color=BAND)
    axes.plot(densities, speeds, "ks", label="measured, ± 0.12", zorder=5)
    axes.set(**SPEED_AXES)


REFERENCES = {
    "rimea-4": _weidmann,
    "design-doors": _guideline_flows,
    "design-corridor": _weidmann,
    "measured-doors": _measured_flows,
    "measured-corridor": _measured_speeds,
}


def draw(name: str, findings: Findings, path: Path) -> None:
    figure = Figure(figsize=(10, 4.4), layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    for axes, models in zip(panels, (FITTED, MODELS[len(FITTED) :]), strict=True):
        REFERENCES[name](axes)
        for model in models:
            points = [f.point for f in findings.get((name, model), []) if f.point]
            if points:
                axes.plot(
                    *zip(*points, strict=True),
                    "o-",
                    markersize=4,
                    linewidth=1,
                    color=f"C{MODELS.index(model)}",
                    label=model,
                )
        axes.legend(fontsize=8)
    figure.suptitle(f"{TESTS[name].title}, calibration: {TESTS[name].calibration}")
    figure.savefig(path, dpi=90, metadata={"Software": None})
