"""The maps, against closed forms and against brute force on the trajectory."""

import h5py
import numpy as np
import pytest
import shapely
from shapely import box

from harness import room
from scenes import line, scene, spots, stacked, written

REACH = 1.8
OPEN_AREA = np.pi * REACH**2 / 3


def weights(points, place):
    return np.clip(1 - ((points - place) ** 2).sum(axis=-1) / REACH**2, 0, None) ** 2


def lattice(x0, y0, x1, y1, pitch):
    xs, ys = np.meshgrid(np.arange(x0 + pitch / 2, x1, pitch), np.arange(y0 + pitch / 2, y1, pitch))
    return np.column_stack([xs.ravel(), ys.ravel()])


def standing(points, **more):
    return {"positions": spots(*points), "delay": 100, **more}


def xy(rows):
    return np.column_stack([rows["x"], rows["y"]])


def test_a_moving_crowd_in_the_open_against_brute_force(throng):
    """Two crowds cross. A frame for each step gives the velocities too."""
    floor = box(0, 0, 16, 16)
    exits = [line(16, 7, 16, 9), line(7, 16, 9, 16)]
    groups = [
        {"area": box(3, 5, 9, 11), "count": 110, "exits": ["exit-1"]},
        {"area": box(5, 2, 11, 5), "count": 70, "exits": ["exit-2"]},
    ]
    scenario = scene(floor, exits, *groups, output={"fps": 10, "map_interval": 0.5})
    result = throng.run(written(scenario), settings={"time.limit": 12}).expect(3)
    rows = result.trajectory
    places = lattice(2, 2, 14, 14, 1)
    density, pressure = np.zeros((2, 25, len(places)))
    for look in range(25):
        now, before = (rows[rows["frame"] == max(5 * look - back, 0)] for back in (0, 1))
        velocity = (xy(now) - xy(before[np.isin(before["id"], now["id"])])) / 0.1
        weight = weights(xy(now)[None], places[:, None])
        total = weight.sum(axis=1)
        share = weight / np.maximum(total, 1e-12)[:, None]
        variance = share @ (velocity**2).sum(axis=1) - ((share @ velocity) ** 2).sum(axis=1)
        density[look] = total / OPEN_AREA
        pressure[look] = density[look] * variance * (density[look] > 2.15)

    seen = density.max(axis=0) > 0
    cells = result.cells[np.abs(xy(result.cells) - 8).max(axis=1) < 6]
    assert xy(cells).tolist() == places[seen].tolist()
    assert cells["peak_density"] == pytest.approx(density.max(axis=0)[seen], abs=1e-4)
    assert cells["congested_time"].tolist() == (0.5 * (density > 4).sum(axis=0))[seen].tolist()
    assert cells["peak_pressure"] == pytest.approx(pressure.max(axis=0)[seen], abs=2e-3)
    last_look = 25 - np.argmax(density[::-1] > 0, axis=0)
    assert cells["clear_time"].tolist() == np.minimum(0.5 * last_look, 12)[seen].tolist()
    assert cells["congested_time"].max() > 0
    assert cells["peak_pressure"].max() > 0.1
    assert cells["clear_time"].min() < 6


@pytest.mark.parametrize("seed", range(3))
def test_an_even_crowd_has_its_density_by_walls_in_rows_and_at_links(throng, seed):
    """Density is by walkable area, so neither a wall nor the end of a floor thins it."""
    random = np.random.default_rng(seed)
    row = box(6, 2, 12, 2.5)
    lower, upper = box(0, 0, 6, 3), box(0, 3, 6, 6)
    scenario = {
        "floors": [
            {"name": "lower", "walkable": lower | row},
            {"name": "upper", "walkable": upper - box(2, 4, 3, 5)},
        ],
        "links": [{"between": ["lower", "upper"], "line": line(0, 3, 6, 3)}],
        "exits": [{"floor": "lower", "line": line(0, 1, 0, 2)}],
        "groups": [],
        "time": {"limit": 3},
    }
    people = lattice(0, 0, 12, 6, 0.5)
    for floor in scenario["floors"]:
        inside = people[shapely.contains_xy(floor["walkable"], *people.T)]
        scenario["groups"].append(standing(inside, floor=floor["name"]))
    shift = random.uniform(-8, 8, 2) + np.array([500_000, 5_000_000])
    result = throng.run(written(scenario, random.uniform(0, 360), shift)).expect(3)
    assert result.cells["peak_density"] == pytest.approx(4, rel=0.1)
    assert np.median(result.cells["peak_density"]) == pytest.approx(4, rel=0.01)
    assert result.cells["area"].sum() == pytest.approx(38, rel=0.03)


def test_no_density_leaks_through_a_wall_and_no_passage_goes_unseen(throng):
    """A full 0.6 m passage between two empty halls, where every cell is mostly hall."""
    floor = box(0, -4, 20, 4) - box(1, 0.3, 19, 0.35) - box(1, -0.35, 19, -0.3)
    crowd = [(x, 0) for x in np.arange(4.2, 16, 0.4)]
    scenario = scene(floor, [line(20, -1, 20, 1)], standing(crowd), time={"limit": 5})
    result = throng.run(written(scenario)).expect(3)
    cells = result.cells
    assert set(cells["y"]) == {-0.5, 0.5}
    middle = cells[np.abs(cells["x"] - 10) < 4]
    assert len(middle) == 16
    assert middle["peak_density"] == pytest.approx(1 / (0.4 * 0.6), rel=0.03)
    assert set(middle["congested_time"]) == {5}


def test_the_empty_side_of_an_exit_or_a_door_does_not_thin_a_queue(throng):
    across = line(10.3, 0, 10.3, 4)
    far = line(20, 0, 20, 4)
    floor, crowd = box(0, 0, 20, 4), standing(lattice(4.3, 0, 10.3, 4, 0.5))
    scenes = [
        scene(floor, [across], crowd),
        scene(floor, [box(10.3, 0, 13, 4)], crowd),
        scene(floor, [far], crowd, doors=[{"line": across}]),
    ]
    cells = throng.run(stacked(written(scenes)), settings={"time.limit": 1}).expect(3).cells
    queue = cells[cells["x"] > 7]
    assert len(queue) == 3 * 16
    assert queue["peak_density"] == pytest.approx(4, rel=0.03)


def test_floors_above_each_other_share_nothing(throng):
    scenario = {
        "floors": [{"name": name, "walkable": {"box": [0, 0, 10, 6]}} for name in ("down", "up")],
        "exits": [{"floor": "up", "line": [[10, 2], [10, 4]]}],
        "groups": [{"floor": "up", "positions": [[4.5, 2.5]], "delay": 2}],
    }
    result = throng.run(scenario).expect(0)
    assert set(result.cells["floor"]) == {1}
    start = result.cells[(xy(result.cells) == (4.5, 2.5)).all(axis=1)]
    assert start["peak_density"] == pytest.approx(1 / OPEN_AREA)
    assert result.summary["floors"]["down"]["peak_density"] == 0
    assert result.summary["floors"]["down"]["clear_time"] is None
    assert result.summary["worst_spots"] == []


def test_maps_need_no_trajectory_and_change_no_outcome(throng):
    usual = throng.run(room(60)).expect(0)
    blind = throng.run(room(60, output={"fps": 0})).expect(0)
    assert blind.cells.tobytes() == usual.cells.tobytes()
    without = throng.run(room(60, output={"map_cell": 0})).expect(0)
    assert len(without.cells) == 0
    assert "peak_density" not in without.summary["floors"]["ground"]
    fine = throng.run(room(60, output={"map_cell": 0.3})).expect(0)
    with h5py.File(fine.directory / "maps.h5") as file:
        assert file["cells"].attrs["cell"] == pytest.approx(8 / 27)
        (place,) = file["places"][:]
    assert (place["kind"], place["name"]) == (b"exit", b"east")
    assert shapely.from_wkt(place["wkt_geometry"]).equals(line(10, 2, 10, 4))
    assert len({result.summary["state_hash"] for result in (usual, blind, without, fine)}) == 1
    assert "0 for no maps" in throng.check(room(output={"map_cell": 0.1})).expect(2).message
