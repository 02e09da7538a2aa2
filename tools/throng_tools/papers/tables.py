"""The papers' scenes, run with and without what each paper adds."""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import mean

from throng_tools.benchmark.engine import Settings
from throng_tools.markdown import head, row
from throng_tools.papers import implicit, order
from throng_tools.papers.lab import MISSED, Lab, Outcome


@dataclass(frozen=True)
class Comparison:
    scene: str
    without: str  # the model, with no levels of lookahead
    model: str
    paper: str = ""
    at_least: float | None = None


COMPARISONS = [
    Comparison("crossing", "orca", "lookahead", "135.2 to 52.5 s: 2.6", 1.5),
    Comparison("circle", "orca", "lookahead", at_least=1.5),
    Comparison("circle", "orca", "hybrid", "347.2 to 156.0 s: 2.2"),
    Comparison("circle", "hybrid", "hybrid", at_least=1.5),
    Comparison(
        "four-groups", "continuum-lookahead", "continuum-lookahead", "107.1 to 72.3 s: 1.5", 1.2
    ),
    Comparison("four-way", "orca", "lookahead"),
    Comparison("four-way", "hybrid", "hybrid"),
    Comparison("corridor", "orca", "lookahead", "169.9 to 98.4 s: 1.7"),
]


def _spread(values: tuple[float, ...], digits: int = 0) -> str:
    return f"{mean(values):.{digits}f} ({min(values):.{digits}f}–{max(values):.{digits}f})"


def lookahead(lab: Lab) -> Iterator[str]:
    yield head("Scene", "Without, s", "With, s", "Gain", "Target", "Paper", "Inconsistency, m/s²")
    for case in COMPARISONS:
        scene = f"lookahead/{case.scene}"
        off: Settings = {"model.name": case.without, "lookahead.levels": 0}
        before, rough = zip(*lab.outcomes(scene, off), strict=True)
        after, smooth = zip(*lab.outcomes(scene, {"model.name": case.model}), strict=True)
        gain = mean(before) / mean(after)
        target = ""
        if case.at_least:
            target = f"≥ {case.at_least}: {'met' if gain >= case.at_least else MISSED}"
        yield row(
            case.scene,
            f"`{case.without}` {_spread(before)}",
            f"`{case.model}` {_spread(after)}",
            f"{gain:.2f}",
            target,
            case.paper,
            f"{mean(rough):.2f} to {mean(smooth):.2f}",
        )


def curtailing(lab: Lab) -> Iterator[str]:
    limits = {"1": 1, "2": 2, "4": 4, "8": 8, "Constant": 0}
    yield head("Scene", "Model", *limits)
    cases = ("circle", "lookahead"), ("circle", "hybrid"), ("four-groups", "continuum-lookahead")
    for scene, model in cases:
        cells = []
        for limit in limits.values():
            settings: Settings = {"model.name": model, "lookahead.max_inconsistency": limit}
            times, _ = zip(*lab.outcomes(f"lookahead/{scene}", settings), strict=True)
            cells.append(_spread(times))
        yield row(scene, f"`{model}`", *cells)


def patterns(lab: Lab) -> Iterator[str]:
    yield head("Scene", "Model", "At the start", "Where the groups meet")
    plain: Settings = {"potential.keep_right": 0}
    variants: dict[str, Settings] = {
        "`orca`": {"model.name": "orca"},
        "`continuum`": plain,
        "`continuum`, `keep_right: 0.5`": {"potential.keep_right": 0.5},
    }
    for scene, measure in ("hallway", order.lanes), ("vortex", order.vortex):
        for name, settings in variants.items():
            start, meeting = zip(*lab.orders(f"continuum/{scene}", settings, measure), strict=True)
            yield row(scene, name, _spread(start, 2), _spread(meeting, 2))


def routing(lab: Lab) -> Iterator[str]:
    yield head("Routing", "Evacuation, s", "By the far exit, of 1,000")
    for way in "shortest", "congestion":

        def work(seed: int, way: str = way) -> Outcome:
            summary = lab.run("two-exits", {"routing": way, "seed": seed, "output.fps": 0}).summary
            return summary["evacuation_time"], summary["exits"]["far"]["count"]

        times, counts = zip(*lab.each_seed(work), strict=True)
        yield row(f"`{way}`", _spread(times), _spread(counts))


def guidance(lab: Lab) -> Iterator[str]:
    yield head("Scene", "Unguided, s", "Guided, s", "Gain")
    for scene in "four-blocks", "subway", "crossing", "crosswalk":
        before, _ = zip(*lab.outcomes(f"guidance/{scene}", {"guidance": "[]"}), strict=True)
        after, _ = zip(*lab.outcomes(f"guidance/{scene}", {}), strict=True)
        gain = mean(before) / mean(after)
        yield row(scene, _spread(before), _spread(after), f"{gain:.2f}" if gain > 1 else MISSED)


def personal_space(lab: Lab) -> Iterator[str]:
    yield head("Scene", "Measure", "First", "Second")
    for scene, name, measure in (
        ("counterflow", "Lane order: at the start, and at its highest", order.best_lanes),
        ("gateway", "Width over depth: at the start, and after 60 s", order.arch),
        ("gateway", "Space lost after 30 s: outermost tenth, and inner half", order.compression),
    ):
        first, second = zip(*lab.orders(f"personal-space/{scene}", {}, measure), strict=True)
        yield row(scene, name, _spread(first, 2), _spread(second, 2))


TABLES = {
    "lookahead": lookahead,
    "curtailing": curtailing,
    "patterns": patterns,
    "routing": routing,
    "guidance": guidance,
    "personal-space": personal_space,
    "gaps": implicit.gaps,
    "time-steps": implicit.time_steps,
    "crowd-size": implicit.crowd_size,
}
