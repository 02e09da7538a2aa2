"""The rows that `throng bench --csv` writes."""

import csv
import io
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

# What must be equal for two rows to be compared.
SUBJECT = ("model", "scenario", "settings")
SETTING = (*SUBJECT, "threads", "backend", "simd", "rebalance", "warm_up", "steps")
KEYWORDS = ("model", "backend", "simd", "rebalance")
TEXTS = (*SUBJECT, "rebalance", "backend", "simd", "state_hash")
POSITIVE = ("people", "ranks", "threads", "steps", "time_step")
COUNTS = tuple(
    f"{name}_{which}"
    for name in ("messages", "bytes", "collectives", "collective_bytes", "own", "halo")
    for which in ("mean", "max")
)
NUMBERS = (*POSITIVE, *COUNTS, "warm_up", "oversubscribed", "memory_max")
TIMES = ("step_ms", "startup_s", "person_step_ns", "times_real_time")


class ScalingError(Exception):
    """Bad input. The message has the place and the cause."""


@dataclass(frozen=True)
class Row:
    cells: Mapping[str, str]

    def __getitem__(self, column: str) -> float:
        """NaN where the cell is empty."""
        return float(self.cells[column] or "nan")

    @property
    def ranks(self) -> int:
        return int(self["ranks"])

    @property
    def people(self) -> int:
        return int(self["people"])

    @property
    def is_timed(self) -> bool:
        return self["step_ms"] > 0

    @property
    def setting(self) -> tuple[str, ...]:
        return tuple(self.cells[column] for column in SETTING)

    @property
    def phases(self) -> dict[str, float]:
        """Milliseconds a step."""
        columns = [name for name in self.cells if name.endswith("_ms") and name != "step_ms"]
        return {name.removesuffix("_ms"): self[name] for name in columns}


def _is_time(column: str) -> bool:
    return column in TIMES or column.endswith("_ms")


def _check_number(column: str, text: str, place: str) -> None:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf or (value == 0 and column in POSITIVE):
        raise ScalingError(
            f"{place}: '{text}' under '{column}' is not a number as 'throng bench' writes it"
        )


def _as_written(column: str, text: str) -> str:
    """Rows are matched by their text, and pandas or a spreadsheet may have saved 1 as 1.0."""
    if column in NUMBERS or column in KEYWORDS:
        return re.sub(r"^(\d+)\.0*$", r"\1", text.lower())
    return text


def _row(header: list[str], fields: list[str], place: str) -> Row:
    if len(fields) != len(header):
        raise ScalingError(f"{place}: this row has {len(fields)} fields, not {len(header)}")
    cells = dict(zip(header, fields, strict=True))
    for column, text in cells.items():
        if column in NUMBERS or (text and (_is_time(column) or column == "imbalance")):
            _check_number(column, text, place)
    if float(cells["oversubscribed"]):  # whatever the file says
        cells |= {column: "" for column in cells if _is_time(column)}
    return Row({column: _as_written(column, text) for column, text in cells.items()})


def _decode(path: Path) -> str:
    try:
        data = path.read_bytes()
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except OSError as error:
        raise ScalingError(f"{path}: {error.strerror}") from None
    except UnicodeError:
        raise ScalingError(f"{path}: is not UTF-8 text; save it as that") from None


def read_rows(path: Path) -> list[Row]:
    """Takes files that were joined with `cat` too, and so have the header more than once."""
    text = _decode(path)
    delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
    try:
        lines = [(reader.line_num, [field.strip() for field in fields]) for fields in reader]
    except csv.Error as error:
        raise ScalingError(f"{path}:{reader.line_num}: {error}") from None
    lines = [(number, fields) for number, fields in lines if any(fields)]
    if not lines:
        return []
    first, as_typed = lines[0]
    header = [column.lower() for column in as_typed]
    missing = [column for column in (*TEXTS, *NUMBERS, *TIMES, "imbalance") if column not in header]
    if missing:
        raise ScalingError(
            f"{path}:{first}: there is no column '{missing[0]}'; "
            "give a file as 'throng bench --csv' wrote it, with its header first"
        )
    return [_row(header, fields, f"{path}:{at}") for at, fields in lines if fields != as_typed]
