"""The checker that the other tests rely on must notice each fault, planted in a sound run."""

import pytest
from shapely import box

from physics import check_physics, simulate
from scenes import line, scene, spots, stacked, written

# What to write over the first person's tenth frame, and what the checker must then say.
FAULTS = [
    ({"y": 2.05}, "off the floor"),
    ({"y": 3}, "through a wall"),
    ({"floor": 1}, "at no link"),
    ({"x": 5, "y": 1.4}, "bodies overlap"),
    ({"frame": 11}, "missing or double"),
]


def test_planted_faults_are_found(throng):
    floor = box(0, 0, 8, 4) - box(0, 2, 7, 2.1)
    walker, waiting = {"positions": spots((1, 1))}, {"positions": spots((5, 1.6)), "delay": 5}
    room = scene(floor, [line(8, 0, 8, 2)], walker, waiting)
    result = simulate(throng, written(stacked([room, room])))
    sound = result.trajectory
    for changes, complaint in FAULTS:
        result.trajectory = sound.copy()
        for field, value in changes.items():
            result.trajectory[field][(sound["id"] == 1) & (sound["frame"] == 10)] = value
        with pytest.raises(AssertionError, match=complaint):
            check_physics(result)


@pytest.mark.parametrize(
    ("end", "complaint"),
    [({"x": 7.9}, "away from the exit"), ({"y": 1.9}, "arrival through a wall")],
)
def test_a_planted_arrival_is_found(throng, end, complaint):
    floor = box(0, 0, 8, 2) - box(7, 1.5, 7.99, 1.8)
    result = simulate(
        throng, written(scene(floor, [line(8, 0, 8, 2)], {"positions": spots((6, 1))}))
    )
    result.trajectory[["x", "y"]][-1] = (7.85, 1.4)
    result.people[0].update(end)
    with pytest.raises(AssertionError, match=complaint):
        check_physics(result)
