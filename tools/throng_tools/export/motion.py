"""Who is where and how they move, a frame at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from throng_tools.draw.result import Floor, Result


@dataclass(frozen=True)
class Frame:
    number: int  # among the frames that are exported
    time: float
    rows: NDArray[Any]  # of the trajectory, in the order of ids
    velocity: NDArray[np.float64]  # in plan, a row to a person


def frames(result: Result, floors: list[Floor], every: int) -> Iterator[Frame]:
    """A velocity is taken since the frame before, or in someone's first frame until the next."""
    numbers, nobody = [floor.number for floor in floors], result.frames(0, -1)
    before = nobody
    for index, (now, after) in enumerate(pairwise(chain(result.every_frame(), [nobody]))):
        if index % every == 0:
            rows = now[np.isin(now["floor"], numbers)]
            stride = np.zeros((len(rows), 2))
            for other, sign in (after, 1), (before, -1):
                _, own, theirs = np.intersect1d(rows["id"], other["id"], True, True)
                stride[own] = sign * (_places(other)[theirs] - _places(rows)[own])
            yield Frame(index // every, index / result.fps, rows, stride * result.fps)
        before = now


def _places(rows: NDArray[Any]) -> NDArray[np.float64]:
    return np.column_stack([rows["x"], rows["y"]])
