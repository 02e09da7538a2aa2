"""What must hold in every run, checked from its result files with shapely and SciPy alone."""

from functools import cached_property
from itertools import compress

import h5py
import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

ROUNDING = 1e-3  # m, of floats and of people.csv
SNAP = 0.02 + ROUNDING  # m by which a link or an exit may miss an outline
MAX_OVERLAP = 0.1  # m


def points_of(rows):
    return np.column_stack([rows["x"], rows["y"]])


def column(result, name, group=None):
    """A column of people.csv as numbers, with NaN for an empty cell."""
    rows = [row for row in result.people if group in (None, row["group"])]
    return np.array([float(row[name] or "nan") for row in rows])


def path_of(result, person):
    return points_of(result.trajectory[result.trajectory["id"] == person])


def times_across(result, x):
    """For each step that crosses a line of that x, the time at its end, and 1 for eastward."""
    before, after = Record(result).steps
    way = (after["x"] >= x).astype(int) - (before["x"] >= x)
    order = np.argsort(after["frame"][way != 0])
    return after["frame"][way != 0][order] * result.summary["scenario"]["time"]["step"], way[
        way != 0
    ][order]


def segments(starts, ends):
    return shapely.linestrings(np.stack([starts, ends], axis=1))


def least(value):
    """The lowest draw of one of the scenario's values."""
    return value["min"] if isinstance(value, dict) else value


class Record:
    """A run with one frame a step."""

    def __init__(self, result):
        self.result = result
        self.scenario = result.summary["scenario"]
        self.step = self.scenario["time"]["step"]
        assert abs(self.scenario["output"]["fps"] * self.step - 1) < 1e-9
        self.names = [floor["name"] for floor in self.scenario["floors"]]
        self.rows = result.trajectory
        self.groups = {g["name"]: g for g in self.scenario["groups"] + self.scenario["sources"]}

    @cached_property
    def links(self):
        """For each: its two floors' numbers, and its line."""
        return [
            ([self.names.index(name) for name in link["between"]], shapely.LineString(link["line"]))
            for link in self.scenario.get("links", [])
        ]

    @cached_property
    def buildings(self):
        """For each floor, a number that it shares with all floors to which links lead."""
        linked = np.zeros((len(self.names),) * 2)
        for (one, other), _ in self.links:
            linked[one, other] = 1
        return connected_components(linked, directed=False)[1]

    @cached_property
    def floors(self):
        """Each walkable shape, widened to the links that all but touch it."""
        shapes = []
        with h5py.File(self.result.directory / "trajectory.h5") as file:
            for number in range(len(self.names)):
                shape = shapely.from_wkt(file[f"floors/{number}"].attrs["wkt_geometry"])
                sills = [line.buffer(SNAP) for pair, line in self.links if number in pair]
                shapes.append(shapely.union_all([shape.buffer(ROUNDING), *sills]))
        shapely.prepare(shapes)
        return shapes

    @cached_property
    def steps(self):
        """The rows before and after each step of each person."""
        order = np.argsort(self.rows["id"], kind="stable")
        same = np.diff(self.rows["id"][order]) == 0
        return self.rows.take(order[:-1][same]), self.rows.take(order[1:][same])

    def require(self, holds, rows, fault):
        wrong = rows[~np.asarray(holds)]
        places = [f"{self.names[row['floor']]} {row}" for row in wrong[:5]]
        assert not places, f"{fault}, {len(wrong)} times (id, frame, x, y, z, floor): {places}"

    def check_walls(self):
        before, after = self.steps
        stays = before["floor"] == after["floor"]
        for number, floor in enumerate(self.floors):
            rows = self.rows.compress(self.rows["floor"] == number)
            self.require(shapely.contains_xy(floor, rows["x"], rows["y"]), rows, "off the floor")
            here = stays & (before["floor"] == number)
            self.check_steps_on(floor, before.compress(here), after.compress(here))

    def check_steps_on(self, floor, before, after):
        lengths = np.hypot(after["x"] - before["x"], after["y"] - before["y"])
        doubtful = lengths > 0
        for clearance in (0.1, 0.3):
            # A step much shorter than the way to the nearest wall needs no closer look.
            short = doubtful & (lengths < 0.9 * clearance)
            inner = floor.buffer(-clearance)
            doubtful[short] = ~shapely.contains_xy(inner, before["x"][short], before["y"][short])
        # In parts, since shapely needs hundreds of bytes for a line.
        for part in np.array_split(np.flatnonzero(doubtful), 1 + doubtful.sum() // 100_000):
            lines = segments(points_of(before[part]), points_of(after[part]))
            self.require(shapely.covers(floor, lines), before[part], "through a wall")

    def joined_by_link(self, first, second):
        """Whether the straight way between each two rows changes floor at a link, past no wall."""
        joined = np.zeros(len(first), dtype=bool)
        for pair, line in self.links:
            for near, far in (pair, pair[::-1]):
                here = np.flatnonzero((first["floor"] == near) & (second["floor"] == far))
                starts, ends = points_of(first[here]), points_of(second[here])
                misses = shapely.shortest_line(segments(starts, ends), line)
                sills = shapely.get_coordinates(misses)[::2]
                joined[here] |= (
                    (shapely.length(misses) < SNAP)
                    & shapely.covers(self.floors[near], segments(starts, sills))
                    & shapely.covers(self.floors[far], segments(sills, ends))
                )
        return joined

    def check_floor_changes(self):
        before, after = self.steps
        changed = before["floor"] != after["floor"]
        lawful = self.joined_by_link(before[changed], after[changed])
        self.require(lawful, before[changed], "a change of floor at no link")

    def share_space(self, first, second):
        """People meet on one floor or across a link. Behind a link, one's own floor is below it."""
        one_floor = first["floor"] == second["floor"]
        meet = one_floor | self.joined_by_link(first, second)
        for pair, line in self.links:
            here = np.isin(first["floor"], pair) & np.isin(second["floor"], pair)
            ways = segments(points_of(first[here]), points_of(second[here]))
            across = shapely.intersects(line, ways)
            near = shapely.dwithin(line, ways, SNAP)
            meet[here] &= np.where(one_floor[here], ~across, across | ~near)
        return meet

    def check_overlaps(self, limit):
        """Where radii vary, each counts as its group's least."""
        of_group = {name: least(group["radius"]) for name, group in self.groups.items()}
        radii = np.array([0, *(of_group[row["group"]] for row in self.result.people)])
        places = np.column_stack([points_of(self.rows), 10.0 * self.rows["frame"]])
        # Floors that no links join lie apart too, or stacked scenarios would make pairs in plenty.
        places[:, 2] += (
            10.0 * (self.rows["frame"].max(initial=0) + 1) * self.buildings[self.rows["floor"]]
        )
        tree = KDTree(places, balanced_tree=False, compact_nodes=False)
        pairs = tree.query_pairs(2 * radii.max() - limit, output_type="ndarray")
        first, second = self.rows.take(pairs[:, 0]), self.rows.take(pairs[:, 1])
        distances = np.hypot(first["x"] - second["x"], first["y"] - second["y"])
        deep = radii[first["id"]] + radii[second["id"]] - distances > limit
        deep[deep] = self.share_space(first[deep], second[deep])
        self.require(~deep, first, f"bodies overlap by more than {limit} m")

    def check_count(self):
        """Everyone is in every frame until they arrive, once, and in none after."""
        summary = self.result.summary
        times = column(self.result, "exit_time")
        assert len(times) == summary["people"] == summary["evacuated"] + summary["inside"]
        assert np.isnan(times).sum() == summary["inside"]
        before, after = self.steps
        self.require(after["frame"] == before["frame"] + 1, before, "a frame is missing or double")
        first_ids = self.rows["id"][self.rows["frame"] == 0]
        placed = np.array([row["group"] not in summary["sources"] for row in self.result.people])
        assert np.array_equal(
            first_ids[placed[first_ids - 1]], 1 + np.flatnonzero(placed & (times != 0))
        )
        last_frames = np.full(len(times) + 1, -1)
        last_frames[self.rows["id"]] = self.rows["frame"]
        to_go = np.nan_to_num(times, nan=summary["simulated_time"]) / self.step - last_frames[1:]
        # One who enters as the run ends is in no frame.
        starts = column(self.result, "start_time")
        to_go = to_go[placed | (starts < summary["simulated_time"] - 1e-3) | (last_frames[1:] >= 0)]
        assert np.all((to_go > -1e-3) & (to_go < 1 + 1e-3)), (to_go.min(), to_go.max())

    def check_arrivals(self):
        """People leave by an exit of their group, and the last part of a step meets no wall."""
        exits = {door["name"]: door for door in self.scenario.get("exits", [])}
        last = np.zeros(len(self.result.people) + 1, dtype=self.rows.dtype)
        last[self.rows["id"]] = self.rows
        left = np.array([row["exit"] not in ("", "goal") for row in self.result.people])
        left &= last["id"][1:] != 0
        people, rows = list(compress(self.result.people, left)), last[1:][left]
        for person in people:
            door = exits[person["exit"]]
            own = self.groups[person["group"]]["exits"]
            assert door["name"] in own or any("shut" in exits[name] for name in own), person
            assert door["floor"] == person["floor"], person
        ends = np.column_stack([column(self.result, "x"), column(self.result, "y")])[left]
        taken = np.array([person["exit"] for person in people], dtype=str)
        for name, door in exits.items():
            if "line" in door:
                misses = shapely.distance(
                    shapely.LineString(door["line"]), shapely.points(ends[taken == name])
                )
                self.require(misses < SNAP, rows[taken == name], "an arrival away from the exit")
        same_floor = rows["floor"] == [self.names.index(person["floor"]) for person in people]
        strides = segments(points_of(rows), ends)
        floors = np.array(self.floors)[rows["floor"]]
        doubtful = same_floor & ~shapely.covers(floors, strides)
        outside = shapely.length(shapely.difference(strides[doubtful], floors[doubtful]))
        self.require(outside < 2 * SNAP, rows[doubtful], "an arrival through a wall")


def check_physics(result):
    """`calibration: none` is ORCA as published, which lets a jam press bodies into each other.

    The trajectory does not show who has turned sideways, so all count as the slimmest did.
    """
    slimmed = 2 * result.summary["max_slimming"]
    record = Record(result)
    record.check_count()
    record.check_walls()
    record.check_floor_changes()
    record.check_arrivals()
    if record.scenario["model"]["name"] == "implicit":
        record.check_overlaps(1e-5 + slimmed)
        assert result.summary["max_overlap"] == 0
    elif record.scenario["model"]["calibration"] != "none":
        record.check_overlaps(MAX_OVERLAP + slimmed)
        assert result.summary["max_overlap"] <= MAX_OVERLAP
    return result


def simulate(throng, scenario, model="design", *, step=0.1, limit=200, status=0, **how):
    """Runs with one frame a step, and checks the physics and the exit status.

    `model` is a calibration, or a dict of the model's keys.
    """
    keys = model if isinstance(model, dict) else {"calibration": model}
    settings = {
        **{f"model.{key}": value for key, value in keys.items()},
        "time": {"step": step, "limit": limit},
        "output.fps": 1 / step,
        **how.pop("settings", {}),
    }
    result = throng.run(scenario, settings=settings, **how)
    assert result.status in (0, 3), result.stderr
    check_physics(result)
    assert result.status == status, (result.summary["inside"], result.summary["first_inside"])
    return result
