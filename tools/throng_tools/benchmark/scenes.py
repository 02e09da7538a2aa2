"""The crowds that Throng and its peers are given alike."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
import yaml
from numpy.typing import NDArray

DENSITY = 2.0  # people per m²
RADIUS = 0.2  # m


@dataclass(frozen=True)
class Headings:
    """People cross an open floor, each to a goal of their own, under ORCA as published."""

    starts: NDArray[np.float64]
    goals: NDArray[np.float64]

    # Metres and seconds. In the time given nobody gets near a goal or a wall.
    STEP, STEPS, SPEED, GOAL_DISTANCE = 0.1, 50, 1.34, 20.0
    RANGE, NEIGHBOURS, HORIZON, MAX_SPEED = 3.0, 10, 2.0, 2.0
    # For the same time under the implicit model, with its authors' settings.
    IMPLICIT: ClassVar[dict[str, str | float]] = {
        "model": "{name: implicit, calibration: none}",
        "time.step": 0.25,
    }

    @classmethod
    def of(cls, people: int, density: float = DENSITY, seed: int = 1) -> "Headings":
        random = np.random.default_rng(seed)
        starts = _scatter(people, random, density)
        angles = random.uniform(0, 2 * math.pi, people)
        ways = cls.GOAL_DISTANCE * np.column_stack([np.cos(angles), np.sin(angles)])
        return cls(starts, (starts + ways).round(3))

    def write(self, folder: Path) -> Path:
        margin = self.GOAL_DISTANCE + 2
        low, high = -margin, math.ceil(self.starts.max()) + margin
        scenario = {
            "time": {"step": self.STEP, "limit": self.STEP * self.STEPS},
            "model": {
                "name": "orca",
                "calibration": "none",
                "range": self.RANGE,
                "neighbours": self.NEIGHBOURS,
                "horizon": self.HORIZON,
                "max_speed": self.MAX_SPEED,
            },
            "floors": [{"name": "field", "walkable": {"box": [low, low, high, high]}}],
        }
        table = np.hstack([self.starts, self.goals])
        return _write(folder, scenario, table, {"speed": self.SPEED, "radius": RADIUS})


@dataclass(frozen=True)
class Hall:
    """A full square hall with one exit, for the first seconds of its evacuation."""

    starts: NDArray[np.float64]
    side: float  # m

    DURATION, FORCE_DURATION = 4.0, 1.0  # s

    @classmethod
    def of(cls, people: int) -> "Hall":
        starts = _scatter(people, np.random.default_rng(1))
        return cls(starts, math.ceil(math.sqrt(people)) / math.sqrt(DENSITY))

    @property
    def exit_box(self) -> list[float]:
        return [self.side - 0.5, self.side / 2 - 2, self.side, self.side / 2 + 2]

    def write(self, folder: Path) -> Path:
        scenario = {
            "time": {"limit": self.DURATION},
            "floors": [{"name": "hall", "walkable": {"box": [0, 0, self.side, self.side]}}],
            "exits": [{"name": "east", "area": {"box": self.exit_box}}],
        }
        return _write(folder, scenario, self.starts, {})


@dataclass(frozen=True)
class Plaza:
    """Four groups fill the quarters of a square, and each makes for a far side through the next."""

    people: int

    DURATION = 20.0  # s
    CELL = 0.25  # m
    DENSITY = 1.6  # people per m², so that 100,000 have a grid of 1,000 × 1,000

    @property
    def cells(self) -> int:
        return round(math.sqrt(self.people / self.DENSITY) / self.CELL)

    def write(self, folder: Path) -> Path:
        half = self.cells * self.CELL / 2
        corners = [(-half, -half), (half, -half), (half, half), (-half, half)]
        exits, groups = [], []
        for number, (x, y) in enumerate(corners):
            name = f"side-{number}"
            ends = [list(corners[(number + ahead) % 4]) for ahead in (1, 2)]
            quarter = {"box": [min(x, 0), min(y, 0), max(x, 0), max(y, 0)]}
            exits.append({"name": name, "line": ends})
            groups.append({"area": quarter, "count": self.people // 4, "exits": [name]})
        scenario = {
            "time": {"limit": self.DURATION},
            "model": {"calibration": "none"},
            "grid": {"cell": self.CELL},
            "floors": [{"walkable": {"box": [-half, -half, half, half]}}],
            "exits": exits,
            "groups": groups,
        }
        folder.mkdir()
        return _write_scenario(folder, scenario)


@dataclass(frozen=True)
class Festival:
    """A fenced square of plots, each with a booth, and a gate wherever a plot meets the fence.

    All else is left at its default: the model, its calibration, the people and the maps.
    """

    people: int
    duration: float  # s

    PLOT, BOOTH, GATE = 40.0, (12.0, 6.0), 8.0  # m
    PLOT_PEOPLE = 3_100  # at most: 2 per m²

    @property
    def plots(self) -> int:
        """Along a side."""
        return math.ceil(math.sqrt(self.people / self.PLOT_PEOPLE))

    def write(self, folder: Path) -> Path:
        side = self.plots * self.PLOT
        middles = [(plot + 0.5) * self.PLOT for plot in range(self.plots)]
        across, along = (size / 2 for size in self.BOOTH)
        booths = [
            {"box": [x - across, y - along, x + across, y + along]}
            for x in middles
            for y in middles
        ]
        gates = []
        for middle in middles:
            low, high = middle - self.GATE / 2, middle + self.GATE / 2
            for fence in 0, side:
                gates += [[[low, fence], [high, fence]], [[fence, low], [fence, high]]]
        scenario = {
            "time": {"limit": self.duration},
            "floors": [{"walkable": {"box": [0, 0, side, side]}, "obstacles": booths}],
            "exits": [{"line": gate} for gate in gates],
            "groups": [{"area": {"box": [0, 0, side, side]}, "count": self.people}],
        }
        folder.mkdir()
        return _write_scenario(folder, scenario)


@dataclass(frozen=True)
class Counterflow:
    """Two crowds, mixed, go north and south on a floor that is 60 × 90 m for 20,000."""

    people: int

    def write(self, folder: Path) -> Path:
        width, length = (side * math.sqrt(self.people / 20_000) for side in (60, 90))
        floor = {"box": [0, 0, width, length]}
        sides = {"south": 0, "north": length}
        scenario = {
            "time": {"limit": 10},
            "model": {"name": "personal-space", "calibration": "none"},
            "floors": [{"walkable": floor}],
            "exits": [{"name": name, "line": [[0, y], [width, y]]} for name, y in sides.items()],
            "groups": [
                {"area": dict(floor), "count": self.people // 2, "exits": [name]} for name in sides
            ],
        }
        folder.mkdir()
        return _write_scenario(folder, scenario)


@dataclass(frozen=True)
class Guided:
    """200 × 200 cells with pillars, all under a vortex, and a stroke for each step in turn."""

    CELLS, CELL, SOLVES = 200, 0.25, 20
    SIDE = CELLS * CELL

    @property
    def pillars(self) -> list[list[int]]:
        return [[x, y, x + 3, y + 3] for x in range(6, 45, 9) for y in range(6, 45, 9)]

    def write(self, folder: Path) -> Path:
        strokes = [
            {
                "stroke": [[45, 2 + 2 * n], [25, 25], [5, 45 - 2 * n]],
                "begin": n / 10,
                "end": (n + 1) / 10,
            }
            for n in range(self.SOLVES)
        ]
        scenario = {
            "time": {"step": 0.1, "limit": self.SOLVES / 10},
            "floors": [
                {
                    "walkable": {"box": [0, 0, self.SIDE, self.SIDE]},
                    "obstacles": [{"box": box} for box in self.pillars],
                }
            ],
            "exits": [{"area": {"box": [self.SIDE - 1, self.SIDE - 1, self.SIDE, self.SIDE]}}],
            "groups": [{"positions": [[1, 1]]}],
            "guidance": [{"vortex": [25, 25], "width": 80}, *strokes],
        }
        folder.mkdir()
        return _write_scenario(folder, scenario)


def _scatter(
    people: int, random: np.random.Generator, density: float = DENSITY
) -> NDArray[np.float64]:
    """Each somewhere in their own cell of a square grid, touching nobody."""
    spacing = 1 / math.sqrt(density)
    cells = np.column_stack(np.divmod(np.arange(people), math.ceil(math.sqrt(people))))
    play = spacing / 2 - RADIUS - 0.005
    places: NDArray[np.float64] = (cells + 0.5) * spacing + random.uniform(-play, play, cells.shape)
    return places.round(3)


def _write(
    folder: Path, scenario: dict[str, Any], table: NDArray[np.float64], group: dict[str, float]
) -> Path:
    folder.mkdir()
    header = ",".join(["x", "y", "goal_x", "goal_y"][: table.shape[1]])
    np.savetxt(folder / "starts.csv", table, fmt="%.3f", delimiter=",", header=header, comments="")
    groups = [{"name": "crowd", "positions": "starts.csv", **group}]
    return _write_scenario(folder, {**scenario, "groups": groups})


def _write_scenario(folder: Path, scenario: dict[str, Any]) -> Path:
    """No trajectory: the peers write none either."""
    path = folder / "scenario.yaml"
    path.write_text(yaml.safe_dump({**scenario, "output": {"fps": 0}}))
    return path
