"""The implicit model's promises: no overlap at any step, and the same crowd at any size."""

import csv
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from throng_tools.benchmark.engine import TIME_LIMIT, Settings, run_throng
from throng_tools.benchmark.scenes import Headings
from throng_tools.markdown import head, row
from throng_tools.papers.contact import WITHIN, narrowest_gaps
from throng_tools.papers.lab import MISSED, Lab, on_all_cores
from throng_tools.papers.scenes import RADIUS, SCENES

STEPS = (0.01, 0.1, 0.4, 1.0)  # s
LADDER = (1000, 500, 250, 140, 100, 70, 50, 35, 25, 15, 10, 5)  # ms
# The overlap that counts as a collision, as the paper has it.
FORGIVEN = {"power-law": 0.05 * 2 * RADIUS, "orca": 0.05 * 2 * RADIUS, "implicit": 0}
PAPER = {
    "hallway": "40, 100",
    "crossing": "20, 35",
    "random": "30, 140",
    "evacuation": "< 5, 25",
    "blocks": "30, 90",
}
PATTERN, COPIES = 1000, 100
PATTERN_PITCH = 60.0  # m, so that no copy comes within range of another


def gaps(lab: Lab) -> Iterator[str]:
    def cell(case: tuple[str, float]) -> str:
        scene, step = case
        with tempfile.TemporaryDirectory(prefix="throng-") as folder:
            results = Path(folder, "results")
            run = lab.run(f"implicit/{scene}", {"time.step": step, "output.fps": 1 / step}, results)
            found = narrowest_gaps(results, RADIUS)
        sizes = [
            f"{1000 * gap:.0f}{'+' if gap > WITHIN - 1e-9 else ''}" if gap >= 0 else MISSED
            for gap in (found.people, found.walls)
        ]
        return f"{run.summary['evacuation_time']:.0f} s; {' and '.join(sizes)} mm"

    yield head("Scene", *(f"{step:g} s" for step in STEPS))
    cells = iter(on_all_cores(cell, product(SCENES, STEPS)))
    for scene in SCENES:
        yield row(scene, *(next(cells) for _ in STEPS))


def time_steps(lab: Lab) -> Iterator[str]:
    def longest(case: tuple[str, str]) -> str:
        scene, model = case
        path = lab.examples / f"implicit/{scene}.yaml"
        for step in LADDER:
            settings: Settings = {
                "model.name": model,
                "time": f"{{step: {step / 1000}, limit: 120}}",
                "output.fps": 0,
            }
            run = run_throng(lab.program, path, None, settings=settings)
            if run.summary["max_overlap"] <= FORGIVEN[model]:
                return f"≥ {step}" if step == LADDER[0] else str(step)
        return f"< {LADDER[-1]}"

    yield head("Scene", *(f"`{model}`" for model in FORGIVEN), "Paper")
    cells = iter(on_all_cores(longest, product(SCENES, FORGIVEN)))
    for scene in SCENES:
        yield row(scene, *(next(cells) for _ in FORGIVEN), f"{PAPER[scene]}, > 1000")


def _speeds_in_copies(lab: Lab, copies: int) -> NDArray[np.float64]:
    """Each copy has its own draw: identical ones would make one small problem of the large one."""
    parts = [Headings.of(PATTERN, density=1, seed=1 + copy) for copy in range(copies)]
    shifts = np.repeat(PATTERN_PITCH * np.column_stack(np.divmod(range(copies), 10)), PATTERN, 0)
    scene = Headings(
        np.vstack([part.starts for part in parts]) + shifts,
        np.vstack([part.goals for part in parts]) + shifts,
    )
    with tempfile.TemporaryDirectory(prefix="throng-") as folder:
        path, results = scene.write(Path(folder, "scene")), Path(folder, "results")
        run = run_throng(lab.program, path, TIME_LIMIT, 2, Headings.IMPLICIT, results)
        with (results / "people.csv").open() as file:
            distances = np.array([float(person["distance"]) for person in csv.DictReader(file)])
    return np.asarray(distances / run.summary["simulated_time"], np.float64)


def crowd_size(lab: Lab) -> Iterator[str]:
    alone = _speeds_in_copies(lab, 1).mean()
    together = _speeds_in_copies(lab, COPIES)
    yield head("People", "Mean speed, m/s", "Difference")
    yield row(f"{PATTERN:,} alone", f"{alone:.4f}", "")
    crowds = {f"The same among {len(together):,}": together[:PATTERN], "All of those": together}
    for name, speeds in crowds.items():
        change = speeds.mean() / alone - 1
        verdict = "met" if abs(change) <= 0.03 else MISSED
        yield row(name, f"{speeds.mean():.4f}", f"{change:+.2%}; within 3%: {verdict}")
