"""A step on a machine that nobody has run, from measured costs and counts."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from throng_tools.scaling.rows import SUBJECT, Row
from throng_tools.scaling.series import grouped, medians


@dataclass(frozen=True)
class Target:
    people: int
    ranks: int
    latency: float  # s, of a message
    bandwidth: float  # bytes a second, for each rank


@dataclass(frozen=True)
class Projection:
    timed: Row  # gives the cost
    counted: Row  # gives the counts
    computing: float  # s a step, as are the next two
    messages: float
    collectives: float

    @property
    def step(self) -> float:
        return self.computing + self.messages + self.collectives


def _nearest(rows: list[Row], target: Target) -> Row:
    """Of those on the most ranks, the one whose ranks are most nearly as full as the target's."""
    share = target.people / target.ranks
    return min(rows, key=lambda row: (-row.ranks, abs(math.log(row.people / row.ranks / share))))


def project_one(timed: Row, counted: Row, target: Target) -> Projection:
    share = target.people / target.ranks
    # The timed run's own waiting and messages stay in its cost, which errs on the slow side.
    cost = 1e-3 * timed["step_ms"] * timed.ranks / timed.people
    # By people, since the CPU time of ranks that take turns is noisy.
    imbalance = counted["own_max"] / counted["own_mean"] if counted["own_mean"] else 1
    # A halo goes with the border of a rank's ground.
    sent = counted["bytes_max"] * math.sqrt(share / (counted.people / counted.ranks))
    summed = counted["collective_bytes_max"]
    stages = math.ceil(math.log2(target.ranks))
    return Projection(
        timed,
        counted,
        computing=cost * share * imbalance,
        messages=counted["messages_max"] * target.latency + sent / target.bandwidth,
        collectives=stages
        * (counted["collectives_max"] * target.latency + summed / target.bandwidth),
    )


def _kind(row: Row) -> tuple[str, ...]:
    """What a timed run and a counted one must share."""
    return tuple(row.cells[name] for name in (*SUBJECT, "threads", "backend"))


def project(rows: Iterable[Row], target: Target) -> list[Projection]:
    """For each setting that has both a timed run and one on several ranks."""
    projections = []
    for group in grouped(medians(rows), _kind):
        timed = [row for row in group if row.is_timed]
        counted = _nearest(group, target)
        if timed and counted.ranks > 1:
            projections.append(project_one(_nearest(timed, target), counted, target))
    return projections


def _subject(row: Row) -> str:
    return " ".join(filter(None, (row.cells[name] for name in SUBJECT)))


def left_out(rows: Iterable[Row], projections: list[Projection]) -> list[str]:
    """A line for each setting that gave no projection."""
    projected = {_kind(one.timed) for one in projections}
    return [
        f"Left out: {_subject(group[0])} with --threads {group[0].cells['threads']} on "
        f"{group[0].cells['backend']}, which has no "
        + ("run on several ranks." if any(row.is_timed for row in group) else "timed run.")
        for group in grouped(rows, _kind)
        if _kind(group[0]) not in projected
    ]


def _line(one: Projection) -> str:
    cells = one.timed.cells
    times = (one.computing, one.messages, one.collectives, one.step)
    parts = [
        _subject(one.timed),
        *(f"{1e3 * time:.2f}" for time in times),
        f"{one.timed['time_step'] / one.step:.2f}",
        f"{one.timed.people:,} on {one.timed.ranks} x {cells['threads']} {cells['backend']}",
        f"{one.counted.people:,} on {one.counted.ranks}",
    ]
    return f"| {' | '.join(parts)} |"


def describe(projections: list[Projection], target: Target) -> str:
    """In Markdown."""
    head = (
        f"A projection, not a measurement: {target.people:,} people on {target.ranks:,} ranks, "
        "in ms a step.\n\n"
        "| Model | Computing | Messages | Collectives | Step | Times real time "
        "| Cost from: people on ranks x threads | Counts from |\n" + "|---" * 8 + "|"
    )
    assumptions = f"""It assumes:

- a latency of {1e6 * target.latency:g} microseconds and {target.bandwidth / 1e9:g} GB/s \
for each rank, with nothing hidden behind computing;
- that a person costs a rank what they did in the timed run, however many ranks share a node;
- the counted run's spread of people, messages and collectives;
- that a rank's bytes grow as its border;
- that a collective takes log2(ranks) messages, one after another;
- no result files, no checkpoints, and no noise from the system or other jobs."""
    return "\n".join([head, *map(_line, projections), "", assumptions])
