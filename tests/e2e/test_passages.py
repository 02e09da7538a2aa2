"""Narrow and cluttered places, at random angles and offsets to the grid."""

import numpy as np
import pytest
import shapely
from shapely import affinity, box

from physics import simulate
from scenes import RADIUS, anyhow, both_calibrations, line, scene, slow, spots, stacked, written


def seat_block(random):
    """Three full rows of 0.5 m, behind barriers of 4 cm, that open on a gangway."""
    pitch = random.choice([0.54, 0.8])
    rows = [box(0, n * pitch, 6, n * pitch + 0.5) for n in range(3)]
    seats = [(0.25 + 0.5 * s, n * pitch + 0.25) for n in range(3) for s in range(11)]
    floor = shapely.union_all([*rows, box(6, 0, 7.2, 5)])
    return scene(floor, [line(6, 5, 7.2, 5)], {"positions": spots(*seats)})


@both_calibrations
@pytest.mark.parametrize("radius", [slow(RADIUS), 0.19])
def test_seat_rows_empty_at_any_angle(throng, calibration, radius):
    random = np.random.default_rng(1)
    scenario = stacked(anyhow(seat_block(random), random) for _ in range(16))
    for group in scenario["groups"]:
        group["radius"] = radius
    simulate(throng, scenario, calibration)


def room_with_gap(random, width, radius, door=None):
    thickness = random.choice([0.02, 0.1, 0.5, 1.5])
    wall = box(4, 0, 4 + thickness, 9) - box(3, 2, 7, 2 + width)
    floor = box(0, 0, 8, 9) - (wall - door if door else wall)
    crowd = {"area": box(0, 0, 3.9, 4), "count": 5, "radius": radius}
    return scene(floor, [line(8, 1, 8, 3)], crowd)


@pytest.mark.slow
@both_calibrations
@pytest.mark.parametrize("radius", [0.1, RADIUS, 0.25])
def test_gap_a_little_wider_than_a_body_is_passed(throng, calibration, radius):
    random = np.random.default_rng(2)
    rooms = [anyhow(room_with_gap(random, 2 * radius + 0.15, radius), random) for _ in range(30)]
    simulate(throng, stacked(rooms), calibration)


@pytest.mark.slow
@both_calibrations
def test_lone_walker_passes_a_gap_at_any_angle(throng, calibration):
    """Nobody pushes a slow walker past a cell that aims backward, and such cells are rare."""
    random = np.random.default_rng(77)
    walker = {"positions": spots((2.5, 2.2)), "speed": 0.8}
    rooms = [
        anyhow({**room_with_gap(random, 2 * RADIUS + 0.15, RADIUS), "groups": [walker]}, random)
        for _ in range(300)
    ]
    simulate(throng, stacked(rooms), calibration, limit=30)


@pytest.mark.slow
@both_calibrations
@pytest.mark.parametrize("radius", [RADIUS, 0.25])
def test_gap_narrower_than_a_body_is_never_taken(throng, calibration, radius):
    """The way through the gap is at most 9 m, and that through the door at least 11 m."""
    random = np.random.default_rng(3)
    widths = 2 * radius - random.uniform(0.005, 0.1, 30)
    door = box(3, 7.5, 7, 9)
    rooms = [anyhow(room_with_gap(random, width, radius, door), random) for width in widths]
    result = simulate(throng, stacked(rooms), calibration)
    assert min(float(row["distance"]) for row in result.people) > 9


def test_room_behind_a_gap_narrower_than_a_body_is_refused(throng):
    random = np.random.default_rng(4)
    for _ in range(4):
        room = anyhow(room_with_gap(random, 2 * RADIUS - 0.01, RADIUS), random)
        assert "exit" in throng.check(room).expect(2).message


def obstacle_field(random):
    """Boxes, thin walls and pillars that may overlap. People start wherever a wide body can."""
    while True:
        obstacles = []
        for x, y in random.uniform((1, 0), (13, 12), (28, 2)):
            thickness = random.choice([0.03, 0.3, 1])
            shape = box(x, y, x + random.uniform(0.3, 3), y + thickness)
            if random.random() < 0.25:
                shape = shapely.Point(x, y).buffer(random.uniform(0.05, 0.7), 3)
            obstacles.append(affinity.rotate(shape, random.uniform(0, 180)))
        floor = box(0, 0, 17, 12) - shapely.union_all(obstacles)
        parts = shapely.get_parts(floor.buffer(-RADIUS - 0.08))
        open_part = next(part for part in parts if part.intersects(shapely.Point(16.6, 6)))
        if open_part.area > 100:
            crowd = {"area": open_part.simplify(0.01), "count": 60}
            return scene(floor, [line(17, 5, 17, 7)], crowd)


@both_calibrations
@pytest.mark.parametrize("seed", [1, slow(2), slow(3)])
def test_random_obstacle_fields_empty(throng, calibration, seed):
    random = np.random.default_rng(seed)
    simulate(throng, stacked(anyhow(obstacle_field(random), random) for _ in range(8)), calibration)


@both_calibrations
@pytest.mark.parametrize("step", [slow(0.02), 0.05, slow(0.25), slow(0.5), 1])
def test_any_step_is_safe(throng, calibration, step):
    random = np.random.default_rng(5)
    rooms = [obstacle_field(random), seat_block(random), room_with_gap(random, 0.6, RADIUS)]
    scenario = stacked(anyhow(room, random) for room in rooms)
    simulate(throng, scenario, calibration, step=step, limit=400)


@pytest.mark.slow
@both_calibrations
@pytest.mark.parametrize("plan", ["university-floor", "festival-paths", "city-blocks-utm"])
def test_real_plan_empties(throng, shared_data, plan, calibration):
    path = shared_data / "plans" / f"{plan}.wkt"
    floor = shapely.union_all(shapely.from_wkt(path.read_text()))
    corners = shapely.get_coordinates(floor.buffer(-0.6))
    ends = corners[[corners[:, 0].argmin(), corners[:, 0].argmax()]]
    exits = [shapely.Point(end).buffer(1, 2) & floor for end in ends]
    crowd = {"area": str(path), "count": 150, "speed": {"uniform": [1.2, 1.8]}}
    simulate(throng, written(scene(str(path), exits, crowd)), calibration, limit=900)
