"""Pictures of the series of one kind."""

import io
import math
from collections.abc import Callable, Sequence
from functools import partial

from matplotlib import colormaps, rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator, StrMethodFormatter, SymmetricalLogLocator

from throng_tools.scaling.rows import Row
from throng_tools.scaling.series import Series, labels

COLOURS = colormaps["tab10"]
MARKERS = "os^Dv<>PX*"
ROUND = (1, 2, 5)  # times a power of ten
Figures = Callable[[Series, Row], float]


def _column(name: str, unit: float, _: Series, row: Row) -> float:
    return row[name] / unit


def _style(number: int) -> dict[str, object]:
    return {"color": COLOURS(number % 10), "marker": MARKERS[(number + number // 10) % 10]}


def _curves(axes: Axes, series: Sequence[Series], title: str, figures: Figures) -> None:
    """Marks are hollow where a run was oversubscribed. Times and their ratios are NaN there."""
    shown = set()
    for number, (one, label) in enumerate(zip(series, labels(series), strict=True)):
        points = [(row, figures(one, row)) for row in one.rows]
        points = [(row, value) for row, value in points if math.isfinite(value)]
        shown |= {row.ranks for row, _ in points}
        (line,) = axes.plot([row.ranks for row, _ in points], [value for _, value in points])
        line.set(label=label, **_style(number))
        for row, value in points:
            if not row.is_timed:
                (mark,) = axes.plot(row.ranks, value)
                mark.set(markerfacecolor="white", **_style(number))
    if not shown:
        axes.text(0.5, 0.5, "no run was timed", ha="center", transform=axes.transAxes)
    axes.set_xscale("log", base=2)
    axes.set_xticks(sorted(shown), [str(ranks) for ranks in sorted(shown)])
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set(title=title, xlabel="ranks")
    axes.grid(alpha=0.3)


def _heading(series: Sequence[Series]) -> str:
    sizes = {one.size for one in series}
    return f"{series[0].kind.capitalize()} scaling" + (f", {min(sizes)}" if len(sizes) == 1 else "")


def _overview(series: Sequence[Series]) -> Figure:
    figure = Figure(figsize=(16, 8), layout="constrained")
    panels: list[tuple[str, Figures]] = [
        ("ms a step", partial(_column, "step_ms", 1)),
        ("speed-up", Series.speedup),
        ("efficiency", Series.efficiency),
        ("busiest rank over the mean", partial(_column, "imbalance", 1)),
        ("messages a step, busiest rank", partial(_column, "messages_max", 1)),
        ("kB a step, busiest rank", partial(_column, "bytes_max", 1e3)),
        ("collectives a step", partial(_column, "collectives_max", 1)),
        ("peak MB, largest rank", partial(_column, "memory_max", 1e6)),
    ]
    grid = list(figure.subplots(2, 4).flat)
    for axes, (title, figures) in zip(grid, panels, strict=True):
        _curves(axes, series, title, figures)
    if any(row.is_timed for one in series for row in one.rows):
        grid[0].set_yscale("log")
        grid[0].yaxis.set_major_locator(LogLocator(subs=ROUND))
    for axes in grid[4:7]:  # the models differ a hundredfold, and one rank sends nothing
        axes.set_yscale("symlog", linthresh=1, linscale=0.3)
        axes.yaxis.set_major_locator(SymmetricalLogLocator(base=10, linthresh=1, subs=ROUND))
    for axes in grid:
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
        axes.yaxis.set_minor_locator(NullLocator())
    for axes in (grid[1], grid[2], *grid[4:]):
        axes.set_ylim(0, axes.get_ylim()[1] * 1.1)
    grid[2].axhline(1, color="black", linestyle="--", linewidth=1)
    note = "\nHollow marks: more threads than CPUs, so counts only"
    counted = any(not row.is_timed for one in series for row in one.rows)
    figure.suptitle(_heading(series) + (note if counted else ""))
    figure.legend(*grid[-1].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure


def _bars(axes: Axes, rows: Sequence[Row], phases: Sequence[str]) -> None:
    below = [0.0] * len(rows)
    for number, phase in enumerate(phases):
        times = [row.phases.get(phase, 0) for row in rows]
        ranks = [str(row.ranks) for row in rows]
        axes.bar(ranks, times, bottom=below, color=COLOURS(number % 10), label=phase)
        below = [low + time for low, time in zip(below, times, strict=True)]
    axes.set(xlabel="ranks", ylabel="ms a step")


def _phases(series: Sequence[Series]) -> Figure:
    columns = min(len(series), 5)
    lines = math.ceil(len(series) / columns)
    figure = Figure(figsize=(max(3.2 * columns, 8), 3.2 * lines + 1), layout="constrained")
    timed = [[row for row in one.rows if row.is_timed] for one in series]
    spent = (name for rows in timed for row in rows for name, ms in row.phases.items() if ms > 0)
    phases = list(dict.fromkeys(spent))
    for number, (rows, label) in enumerate(zip(timed, labels(series), strict=True)):
        axes = figure.add_subplot(lines, columns, number + 1)
        _bars(axes, rows, phases)
        axes.set_title(label, wrap=True)
    figure.suptitle(f"{_heading(series)}: time by phase, the mean over the ranks")
    handles = figure.axes[0].get_legend_handles_labels()
    figure.legend(*handles, loc="outside lower center", ncols=min(len(phases), 2 * columns + 3))
    return figure


def _png(figure: Figure) -> bytes:
    data = io.BytesIO()
    figure.savefig(data, format="png", dpi=90)
    return data.getvalue()


def draw(series: Sequence[Series]) -> dict[str, bytes]:
    """By file name."""
    kind = series[0].kind
    timed = [one for one in series if any(row.is_timed for row in one.rows)]
    with rc_context({"text.parse_math": False}):
        pictures = {f"{kind}.png": _png(_overview(series))}
        if timed:
            pictures[f"{kind}-phases.png"] = _png(_phases(timed))
    return pictures
