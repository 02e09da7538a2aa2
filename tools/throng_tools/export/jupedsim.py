"""A trajectory as JuPedSim writes it: version 2 of its SQLite format."""

import sqlite3
import tempfile
import zlib
from contextlib import closing
from itertools import combinations, repeat
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from throng_tools.draw.result import Floor, Result
from throng_tools.export.motion import Frame, frames

MAGIC = b"SQLite format 3\0"
STILL = 0.01  # m/s below which someone faces as before
SEAM = 0.02  # m by which the floors at a link may miss or overlap each other
TABLES = """
PRAGMA journal_mode = OFF;
CREATE TABLE trajectory_data(
    frame INTEGER NOT NULL, id INTEGER NOT NULL,
    pos_x REAL NOT NULL, pos_y REAL NOT NULL, ori_x REAL NOT NULL, ori_y REAL NOT NULL);
CREATE INDEX frame_id_idx ON trajectory_data(frame, id);
CREATE TABLE metadata(key TEXT NOT NULL UNIQUE PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE geometry(hash INTEGER NOT NULL, wkt TEXT NOT NULL);
CREATE UNIQUE INDEX geometry_hash ON geometry(hash);
CREATE TABLE frame_data(frame INTEGER NOT NULL, geometry_hash INTEGER NOT NULL);
"""


def one_plane(floors: list[Floor]) -> BaseGeometry:
    """The format has no floors, so people above each other would seem to be one crowd."""
    for one, other in combinations(floors, 2):
        if not one.walkable.intersection(other.walkable).buffer(-SEAM).is_empty:
            raise ValueError(
                f"the floors {one.name!r} and {other.name!r} overlap in plan, and JuPedSim's format"
                f" has one level; choose with --floor among: {', '.join(f.name for f in floors)}"
            )
    return shapely.union_all([floor.walkable for floor in floors])


def export_jupedsim(result: Result, floors: list[Floor], every: int, path: Path) -> str:
    """The file appears whole or not at all. Returns what to tell the user."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=f".{path.name}-", dir=path.parent) as folder:
        part = Path(folder, path.name)
        with closing(sqlite3.connect(part)) as database, database:
            database.executescript(TABLES)
            told = _fill(database, result, floors, every)
        part.replace(path)
    return f"{path}: {told}"


def _fill(database: sqlite3.Connection, result: Result, floors: list[Floor], every: int) -> str:
    pieces = shapely.get_parts(one_plane(floors))
    shapely.prepare(pieces)
    used, facing, count, rows = np.zeros(len(pieces), bool), _Facing(), 0, 0
    for frame in frames(result, floors, every):
        x, y = frame.rows["x"], frame.rows["y"]
        columns = [column.tolist() for column in (frame.rows["id"], x, y, *facing.of(frame).T)]
        database.executemany(
            "INSERT INTO trajectory_data VALUES (?, ?, ?, ?, ?, ?)",
            zip(repeat(frame.number), *columns),
        )
        used[~used] = [shapely.intersects_xy(piece, x, y).any() for piece in pieces[~used]]
        count, rows = count + 1, rows + len(x)
    if not rows:
        raise ValueError(f"no frame has anyone on {', '.join(floor.name for floor in floors)}")
    # PedPy wants the walkable area in one piece, so it is spared those that are never used.
    _describe(database, shapely.union_all(pieces[used]), result.fps / every, count)
    told = f"{rows:,} positions in {count:,} frames"
    if not used.all():
        told += f"\nLeft out the pieces of floor that nobody is ever on: {np.sum(~used)}."
    if used.sum() > 1:
        told += (
            f"\nThe floor is in {used.sum()} pieces, so PedPy will load the trajectory but not the"
            " walkable area. Add the floors that join them to --floor, if there are any."
        )
    return told


def _describe(database: sqlite3.Connection, area: BaseGeometry, fps: float, count: int) -> None:
    wkt = shapely.to_wkt(area, rounding_precision=6)
    key = zlib.crc32(wkt.encode())
    bounds = zip(("xmin", "ymin", "xmax", "ymax"), area.bounds, strict=True)
    metadata = [(name, str(value)) for name, value in [("version", 2), ("fps", fps), *bounds]]
    database.executemany("INSERT INTO metadata VALUES (?, ?)", metadata)
    database.execute("INSERT INTO geometry VALUES (?, ?)", (key, wkt))
    database.executemany("INSERT INTO frame_data VALUES (?, ?)", zip(range(count), repeat(key)))


class _Facing:
    """The way that each person last moved, by id. East until they have."""

    def __init__(self) -> None:
        self._ways = np.zeros((0, 2))

    def of(self, frame: Frame) -> NDArray[np.float64]:
        ids, speed = frame.rows["id"], np.hypot(*frame.velocity.T)
        if (more := int(ids.max(initial=0)) + 1 - len(self._ways)) > 0:
            self._ways = np.vstack([self._ways, np.tile([1.0, 0.0], (more, 1))])
        moves = speed > STILL
        self._ways[ids[moves]] = frame.velocity[moves] / speed[moves, None]
        ways: NDArray[np.float64] = self._ways[ids]
        return ways
