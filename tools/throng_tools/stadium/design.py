"""How many rows a stadium needs, where the seats are, and how wide each way out must be."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from throng_tools.stadium.bowl import Bowl, Point, Sector, bend

SEAT_WIDTH = 0.5  # m
ROW_DEPTH, ROW_CLEAR = 0.8, 0.5  # m: a row with its seats, and what is left to walk in
WALL = 0.3  # m
MIN_WIDTH = 1.2  # m, of any way out
MAX_ROWS = 128  # over all tiers; enough for 100,000 seats

LEVEL_FLOW = 1.15  # people per metre and second
STEP_FACTOR = 0.7  # of speed and flow, on steps
WALKING_TIME = 120.0  # s that a slow walker needs from the last queue to the gate
# All that follows the gangways is wider than they need, so that people wait in the stand.
RESERVE = 1.15

# A deep tier has its vomitories half way up, and the gangway forks to pass them on both sides.
# A shallow one has them behind its last row.
DEEP_ROWS = 16
LANDING_ROWS, SLOT_ROWS, FORK_ROWS = 3, 4, 2


@dataclass(frozen=True)
class Widths:
    """Of one sector in one tier, in metres."""

    front: float = MIN_WIDTH  # the gangway from the first row to the vomitory
    back: float = MIN_WIDTH  # and from the last row
    fork: float = MIN_WIDTH  # each of its two arms
    vomitory: float = MIN_WIDTH

    @property
    def landing(self) -> float:
        return self.vomitory + 2 * (WALL + self.fork)


@dataclass
class Tier:
    name: str
    front: float  # m behind the pitch's edge
    rows: int
    widths: list[Widths] = field(default_factory=list)  # by sector
    loads: list[int] = field(default_factory=list)  # people, by sector
    seats: list[Point] = field(default_factory=list)  # row after row

    @property
    def deep(self) -> bool:
        return self.rows >= DEEP_ROWS

    @property
    def landing_rows(self) -> range:
        """The rows in front of the vomitory's mouth."""
        first = (self.rows - LANDING_ROWS) // 2
        return range(first, first + LANDING_ROWS) if self.deep else range(self.rows, self.rows)

    @property
    def fork_rows(self) -> range:
        """The rows in which the gangway's arms join again."""
        first = self.landing_rows.stop + SLOT_ROWS
        return range(first, first + FORK_ROWS)

    @property
    def mouth(self) -> float:
        return self.row_back(self.landing_rows.stop - 1)

    @property
    def back(self) -> float:
        return self.row_back(self.rows - 1)

    def row_front(self, row: int) -> float:
        return self.front + row * ROW_DEPTH

    def row_back(self, row: int) -> float:
        return self.row_front(row) + ROW_CLEAR

    def gap(self, sector: int, row: int) -> float:
        """How much of a row has no seats, round the sector's axis."""
        widths = self.widths[sector]
        if row < self.landing_rows.start:
            return widths.front
        return widths.landing if row < self.fork_rows.stop else widths.back


@dataclass(frozen=True)
class Design:
    bowl: Bowl
    tiers: list[Tier]
    clear_time: float  # s

    @property
    def seats(self) -> int:
        return sum(len(tier.seats) for tier in self.tiers)

    def width(self, people: float, factor: float = 1.0) -> float:
        """What passes `people` in time, in whole decimetres."""
        needed = people / (LEVEL_FLOW * factor * (self.clear_time - WALKING_TIME))
        return max(MIN_WIDTH, math.ceil(10 * needed) / 10)

    def stair_width(self, sector: int) -> float:
        return self.width(RESERVE * self.tiers[-1].loads[sector], STEP_FACTOR)

    def gate_width(self, sector: int) -> float:
        return self.width(RESERVE * sum(tier.loads[sector] for tier in self.tiers))


def design_stadium(seats: int, tiers: int, clear_time: float) -> Design:
    """The stadium with the fewest rows that holds `seats` people."""

    def room(rows: int) -> int:
        return sum(sum(tier.loads) for tier in _with_rows(rows, tiers, clear_time).tiers)

    design = _with_rows(bisect_left(range(MAX_ROWS), seats, lo=tiers, key=room), tiers, clear_time)
    for tier in design.tiers:
        tier.seats = [place for *_, row in _rows(design.bowl, tier) for place in row.places]
    _leave_empty(design, design.seats - seats)
    return design


def _with_rows(rows: int, tier_count: int, clear_time: float) -> Design:
    upper_rows = max(1, rows * 9 // 20) if tier_count == 2 else 0
    tiers = [Tier("lower", WALL, rows - upper_rows)]
    if upper_rows:
        tiers.append(Tier("upper", tiers[0].back + 2.0, upper_rows))
    design = Design(Bowl(tiers[-1].back), tiers, clear_time)
    for tier in tiers:
        tier.widths = [Widths()] * len(design.bowl.sectors)
        for _ in range(2):  # wider gangways take seats away, and then need less width
            tier.widths = [_widths(design, tier, load) for load in _loads(design.bowl, tier)]
        tier.loads = _loads(design.bowl, tier).sum(axis=1).tolist()
    return design


def _widths(design: Design, tier: Tier, row_loads: NDArray[np.int64]) -> Widths:
    return Widths(
        front=design.width(row_loads[: tier.landing_rows.start].sum(), STEP_FACTOR),
        back=design.width(row_loads[tier.fork_rows.stop :].sum(), STEP_FACTOR),
        fork=design.width(row_loads[tier.landing_rows.stop :].sum() / 2, STEP_FACTOR),
        vomitory=design.width(RESERVE * row_loads.sum()),
    )


def _loads(bowl: Bowl, tier: Tier) -> NDArray[np.int64]:
    """The people who enter each sector's gangway from each row."""
    loads = np.zeros((len(bowl.sectors), tier.rows), dtype=np.int64)
    for row, i, j, seats in _rows(bowl, tier):
        loads[i, row] += seats.number // 2
        loads[j, row] += seats.number - seats.number // 2
    return loads


class _Seats(NamedTuple):
    number: int
    places: Iterator[Point]  # worked out only for the design that is chosen


def _rows(bowl: Bowl, tier: Tier) -> Iterator[tuple[int, int, int, _Seats]]:
    """Each row between each two sectors: its number, theirs, and its seats."""
    for row in range(tier.rows):
        depth = tier.row_front(row) + ROW_CLEAR / 2
        for i, (first, second) in enumerate(bowl.neighbours):
            j = (i + 1) % len(bowl.sectors)
            gaps = tier.gap(i, row) / 2, tier.gap(j, row) / 2
            yield row, i, j, _row(first, second, depth, gaps)


def _row(first: Sector, second: Sector, depth: float, gaps: tuple[float, float]) -> _Seats:
    """As many seats as fit between two axes, with a gap left at each."""
    start, end = first.at(0, depth), second.at(0, depth)
    (middle,) = bend(first, second, depth) or [start]
    turn = math.dist(start, middle)
    length = turn + math.dist(middle, end)
    seats = int((length - sum(gaps)) / SEAT_WIDTH + 1e-9)
    centre = (gaps[0] + length - gaps[1]) / 2
    places = (centre + (seat - (seats - 1) / 2) * SEAT_WIDTH for seat in range(seats))
    points = (first.at(p, depth) if p < turn else second.at(p - length, depth) for p in places)
    return _Seats(max(seats, 0), points)


def _leave_empty(design: Design, surplus: int) -> None:
    """Spreads the empty seats over the whole stadium, so that every sector keeps its share."""
    total = design.seats
    for tier in design.tiers:
        size = len(tier.seats)
        empty = surplus * size // total
        gaps = {size * (2 * i + 1) // (2 * empty) for i in range(empty)}
        tier.seats = [seat for index, seat in enumerate(tier.seats) if index not in gaps]
        surplus, total = surplus - empty, total - size
