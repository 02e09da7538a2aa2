"""Sorts rows into strong and weak series, and compares the rows of each."""

import csv
import io
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass

from throng_tools.scaling.rows import SETTING, SUBJECT, Row

KINDS = ("strong", "weak")


@dataclass(frozen=True)
class Series:
    """Strong: the same people on more ranks. Weak: the same people for each rank."""

    kind: str
    rows: Sequence[Row]  # by rising ranks

    @property
    def size(self) -> str:
        first = self.rows[0]
        if self.kind == "strong":
            return f"{first.people:,} people"
        return f"{first.people / first.ranks:,.0f} people a rank"

    def speedup(self, row: Row) -> float:
        """In people stepped a second, over the timed row of fewest ranks. NaN if not timed."""
        base = next((other for other in self.rows if other.is_timed), row)
        if not row.is_timed:
            return math.nan
        return row.people / row["step_ms"] / (base.people / base["step_ms"])

    def efficiency(self, row: Row) -> float:
        base = next((other for other in self.rows if other.is_timed), row)
        return self.speedup(row) * base.ranks / row.ranks


def grouped(rows: Iterable[Row], key: Callable[[Row], Hashable]) -> list[list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return list(groups.values())


def _median(repeats: list[Row]) -> Row:
    """A whole row, so that its phases add up. Of two in the middle, the slower."""
    timed = sorted((row for row in repeats if row.is_timed), key=lambda row: row["step_ms"])
    return timed[len(timed) // 2] if timed else repeats[0]


def _repeats(rows: Iterable[Row]) -> list[list[Row]]:
    return grouped(rows, lambda row: (row.setting, row.people, row.ranks))


def medians(rows: Iterable[Row]) -> list[Row]:
    """One row for each run that was repeated, by rising ranks."""
    return sorted(map(_median, _repeats(rows)), key=lambda row: row.ranks)


def find_series(rows: Iterable[Row]) -> list[Series]:
    """A row may be in one of each kind. A series has at least two."""
    single = medians(rows)
    strong = grouped(single, lambda row: (row.setting, row.people))
    weak = grouped(single, lambda row: (row.setting, row.people / row.ranks))
    return [
        Series(kind, members)
        for kind, groups in zip(KINDS, (strong, weak), strict=True)
        for members in groups
        if len(members) > 1
    ]


def labels(series: Sequence[Series]) -> list[str]:
    """The model, and whatever else tells these apart."""
    firsts = [one.rows[0].cells for one in series]
    differing = [name for name in SETTING[1:] if len({cells[name] for cells in firsts}) > 1]
    sizes_differ = len({one.size for one in series}) > 1
    return [
        ", ".join(
            [
                cells["model"],
                *([one.size] if sizes_differ else []),
                *(f"{name} {cells[name]}" for name in differing if cells[name]),
            ]
        )
        for one, cells in zip(series, firsts, strict=True)
    ]


def disagreements(rows: Iterable[Row]) -> list[str]:
    """The same scenario must end in the same state, however it was computed."""
    same = (*SUBJECT, "people", "warm_up", "steps")
    return [
        f"{group[0].cells['model']} with {group[0].people:,} people ended in different states: "
        + ", ".join(f"{row.cells['state_hash']} on {row.ranks}" for row in group)
        + " ranks"
        for group in grouped(rows, lambda row: tuple(row.cells[name] for name in same))
        if len({row.cells["state_hash"] for row in group}) > 1
    ]


def _as_text(cell: str) -> str:
    """So that a spreadsheet takes it for no formula."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell


def as_csv(series: Sequence[Series]) -> str:
    columns = dict.fromkeys(name for one in series for row in one.rows for name in row.cells)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["kind", "speedup", "efficiency", *map(_as_text, columns)])
    for one in series:
        for row in one.rows:
            ratios = [f"{ratio(row):.4f}" for ratio in (one.speedup, one.efficiency)]
            cells = [_as_text(row.cells.get(name, "")) for name in columns]
            writer.writerow([one.kind, *(ratios if row.is_timed else ["", ""]), *cells])
    return text.getvalue()


def _line(label: str, series: Series, row: Row) -> str:
    times = ["counts only", "", "", ""]
    if row.is_timed:
        figures = row["step_ms"], row["person_step_ns"], series.speedup(row), series.efficiency(row)
        times = "{:.2f} {:.0f} {:.2f} {:.2f}".format(*figures).split()
    imbalance = f"{row['imbalance']:.2f}" if row.cells["imbalance"] else ""
    counts = f"{row['messages_max']:.1f} | {row['bytes_max']:,.0f} | {row['collectives_max']:.1f}"
    return "| " + " | ".join([label, str(row.ranks), *times, imbalance, counts]) + " |"


def as_table(series: Sequence[Series]) -> str:
    """In Markdown, for series of one kind."""
    sizes = " and ".join(dict.fromkeys(one.size for one in series))
    return "\n".join(
        [
            f"{series[0].kind.capitalize()} scaling, {sizes}. "
            "Counts are the busiest rank's, for a step.\n",
            "| Model | Ranks | ms a step | ns a person | Speed-up | Efficiency | Imbalance "
            "| Messages | Bytes | Collectives |",
            "|---" * 10 + "|",
            *(
                _line(label, one, row)
                for label, one in zip(labels(series), series, strict=True)
                for row in one.rows
            ),
        ]
    )
