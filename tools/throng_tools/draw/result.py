"""A result folder, read a few frames at a time."""

import csv
import json
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

BLOCK = 1 << 17  # rows read at once: 4 MB


@dataclass(frozen=True)
class Floor:
    number: int  # as in the trajectory's `floor` column
    name: str
    elevation: float
    walkable: BaseGeometry


class Result:
    def __init__(self, trajectory: h5py.File, scenario: dict[str, Any]) -> None:
        self.scenario = scenario
        self._rows = trajectory["trajectory"]
        self.fps = float(self._rows.attrs["fps"])
        self.last_frame = int(self._rows[-1]["frame"]) if len(self._rows) else 0
        self.floors = read_floors(trajectory)

    def frames(self, first: int, last: int) -> NDArray[Any]:
        """The rows of these frames and those between."""
        rows: NDArray[Any] = self._rows[self._start(first) : self._start(last + 1)]
        return rows

    def every_frame(self) -> Iterator[NDArray[Any]]:
        """The rows of frame 0, 1 and so on, in the order of ids. A frame may have none."""
        ahead, read = self._rows[:0], 0
        for frame in range(self.last_frame + 1):
            while read < len(self._rows) and (not len(ahead) or ahead["frame"][-1] <= frame):
                ahead = np.concatenate([ahead, self._rows[read : read + BLOCK]])
                read += BLOCK
            end = bisect_left(ahead["frame"], frame + 1)
            rows, ahead = ahead[:end], ahead[end:]
            yield rows[np.argsort(rows["id"])]

    def _start(self, frame: int) -> int:
        # The rows are in the order of time, so a search reads a few dozen of them.
        return bisect_left(range(len(self._rows)), frame, key=lambda i: self._rows[i]["frame"])

    def doors(self, kind: str, floor: Floor) -> list[list[list[float]]]:
        """The lines of the `exits` or `links` that touch a floor."""
        return [
            door["line"]
            for door in self.scenario.get(kind, [])
            if "line" in door and floor.name in door.get("between", [door.get("floor")])
        ]

    def common_radius(self) -> float | None:
        """None unless every group has the same fixed radius."""
        radii = [group.get("radius") for group in self.scenario.get("groups", [])]
        if radii and isinstance(radii[0], int | float) and all(r == radii[0] for r in radii):
            return radii[0]
        return None


def read_scenario(folder: Path) -> dict[str, Any]:
    """Empty for a run that did not get as far as its summary."""
    summary = folder / "summary.json"
    return json.loads(summary.read_bytes())["scenario"] if summary.exists() else {}


def read_groups(folder: Path) -> NDArray[np.intp]:
    """Each person's group by id, numbered in the order in which the groups first appear."""
    numbers: dict[str, int] = {}
    with (folder / "people.csv").open(newline="", encoding="utf-8") as file:
        rows = csv.DictReader(file)
        return np.array([0, *(numbers.setdefault(row["group"], len(numbers)) for row in rows)])


def read_floors(file: h5py.File) -> list[Floor]:
    return [_floor(n, file["floors"][str(n)].attrs) for n in range(len(file["floors"]))]


def floors_named(floors: list[Floor], names: list[str] | None) -> list[Floor]:
    """All of them for None."""
    known = [floor.name for floor in floors]
    for name in names or []:
        if name not in known:
            raise ValueError(f"no floor is named {name!r}; there are: {', '.join(known)}")
    return [floor for floor in floors if floor.name in (names or known)]


def _floor(number: int, attributes: h5py.AttributeManager) -> Floor:
    walkable = shapely.from_wkt(attributes["wkt_geometry"])
    return Floor(number, attributes["name"], float(attributes["elevation"]), walkable)
