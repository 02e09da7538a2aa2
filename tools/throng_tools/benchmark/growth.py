"""How the cost grows with the things in a site: obstacles and areas, door events, and sources."""

import json
import math
from collections.abc import Callable
from typing import Any

from throng_tools.benchmark.bench import Bench, one_core
from throng_tools.benchmark.engine import TIME_LIMIT
from throng_tools.benchmark.report import Figure

Scenario = dict[str, Any]
PLOT = 10  # m, the side of the square that holds one of each thing


def _box(x: float, y: float, width: float, depth: float) -> dict[str, list[float]]:
    return {"box": [x, y, x + width, y + depth]}


def _plots(count: int) -> tuple[list[tuple[int, int]], int]:
    """The plots' corners, and the side of the square that they fill."""
    across = math.ceil(math.sqrt(count))
    return [(PLOT * (k % across), PLOT * (k // across)) for k in range(count)], PLOT * across


def _site(side: float, obstacles: list[Any], seconds: float) -> Scenario:
    return {
        "floors": [{"walkable": _box(0, 0, side, side), "obstacles": obstacles}],
        "exits": [{"line": [[0, 0], [0, side]]}, {"line": [[side, 0], [side, side]]}],
        "time": {"limit": seconds},
    }


def furnished(count: int) -> Scenario:
    """Each plot has an obstacle, a group, a zone and a measuring area."""
    plots, side = _plots(count)
    return _site(side, [_box(x + 4, y + 4, 2, 2) for x, y in plots], 0.1) | {
        "groups": [{"area": _box(x + 1, y + 1, 8, 8), "count": 5} for x, y in plots],
        "zones": [{"area": _box(x + 1, y + 1, 4, 4), "speed_factor": 0.8} for x, y in plots],
        "measure": {"areas": [{"area": _box(x + 2, y + 2, 6, 6)} for x, y in plots]},
    }


def _with_doors(count: int, walls_at: Callable[[int, int], list[Any]]) -> Scenario:
    """Every tenth plot has walls with a door, and the doors shut for good one after another."""
    plots, side = _plots(10 * count)
    chosen = [plots[10 * k + 7 * k % 10] for k in range(count)]  # in every column
    walls = [wall for x, y in chosen for wall in walls_at(x, y)]
    doors = [
        {"line": [[x + 5.1, y + 4], [x + 5.1, y + 6]], "shut": 0.1 * (1 + k)}
        for k, (x, y) in enumerate(chosen)
    ]
    people = [{"area": _box(0, 0, side, side), "count": 10 * count, "speed": 0.1}]
    return _site(side, walls, 0.1 * (count + 2)) | {"doors": doors, "groups": people}


def _screen(x: int, y: int) -> list[Any]:
    return [_box(x + 5, y + low, 0.2, 3) for low in (1, 6)]


def _room(x: int, y: int) -> list[Any]:
    """Its other way out is to the south."""
    others = [_box(x + 9, y + 1, 0.2, 8), _box(x + 5, y + 9, 4.2, 0.2), _box(x + 5, y + 1, 2, 0.2)]
    return _screen(x, y) + others


def with_doors_in_screens(count: int) -> Scenario:
    """A door changes the routes of all who pass through it, up to half the site away."""
    return _with_doors(count, _screen)


def with_doors_to_rooms(count: int) -> Scenario:
    return _with_doors(count, _room)


def with_sources(count: int) -> Scenario:
    """Each source lets 1,000 people a second into a square of 40 m."""
    plots, side = _plots(count)
    sources = [
        {"area": _box(4 * x + 1, 4 * y + 1, 38, 38), "count": 2000, "rate": 1000} for x, y in plots
    ]
    return _site(4 * side, [], 2) | {"sources": sources}


def _growth(
    bench: Bench, scene: Callable[[int], Scenario], counts: tuple[int, int], part: str
) -> tuple[list[float], list[float]]:
    """The seconds of that part of the larger run, and their ratio to the smaller one's."""
    paths = [bench.folder / f"{scene.__name__}-{count}.yaml" for count in counts]
    for path, count in zip(paths, counts, strict=True):
        path.write_text(json.dumps(scene(count)))
    turns = [
        [bench.run(path, TIME_LIMIT).summary["wall_time"][part] for path in paths]
        for _ in range(bench.repeats)
    ]
    return [large for _, large in turns], [large / small for small, large in turns]


@one_core()
def start_up(bench: Bench) -> list[Figure]:
    few = math.ceil(300 * bench.scale)
    seconds, ratios = _growth(bench, furnished, (few, 10 * few), "setup")
    return [
        Figure(f"s of start-up with {10 * few:,} obstacles and three times the areas", seconds),
        Figure("times that with a tenth of them", ratios, at_most=15),
    ]


@one_core()
def door_events(bench: Bench) -> list[Figure]:
    few = math.ceil(10 * bench.scale)
    figures = []
    for place, scene in ("to rooms", with_doors_to_rooms), ("in screens", with_doors_in_screens):
        seconds, ratios = _growth(bench, scene, (few, 10 * few), "stepping")
        figures += [
            Figure(f"s of stepping with {10 * few:,} doors {place} that shut", seconds),
            Figure("times that with a tenth of the doors and the site", ratios, at_most=20),
        ]
    return figures


@one_core()
def sources(bench: Bench) -> list[Figure]:
    few = math.ceil(4 * bench.scale)
    seconds, ratios = _growth(bench, with_sources, (few, 16 * few), "stepping")
    return [
        Figure(f"s of stepping with {16 * few} sources", seconds),
        Figure(f"times that with {few}", ratios, at_most=20),
    ]
