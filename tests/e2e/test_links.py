"""Walking from floor to floor."""

import numpy as np
import pytest
from shapely import box

from physics import column, path_of, simulate
from scenes import anyhow, both_calibrations, line, scene, slow, stacked, written

CROWD = 25
FLOORS = ["hall", "stair"]


def two_floors(hall, stair, link, door, crowd_area):
    return {
        "floors": [
            {"name": "hall", "walkable": hall},
            {"name": "stair", "walkable": stair, "elevation": 3},
        ],
        "links": [{"between": ["hall", "stair"], "line": link}],
        "exits": [{"floor": "stair", "line": door}],
        "groups": [{"floor": "hall", "area": crowd_area, "count": CROWD}],
    }


def on_outline(gap=0.0, off=0.0, skew=0.0):
    """The hall ends at x = 0, the stair starts at `gap`, and the link is drawn at `off`."""
    link = line(off - skew, 0, off + skew, 1.2)
    hall = box(-6, -3, 0, 4)
    return two_floors(hall, box(gap, 0, 5, 1.2), link, line(5, 0, 5, 1.2), box(-6, -3, -0.5, 4))


def in_mid_hall():
    """Some start below the stair, and must walk round its foot."""
    hall = box(-4, -3, 7, 4)
    return two_floors(hall, box(0, 0, 5, 1.2), line(0, 0, 0, 1.2), line(5, 0, 5, 1.2), hall)


def down_to_mid_hall():
    """The way out doubles back below the stair."""
    scenario = in_mid_hall()
    scenario["exits"] = [{"floor": "hall", "line": line(7, 0, 7, 1.2)}]
    scenario["groups"] = [{"floor": "stair", "area": box(0.2, 0, 5, 1.2), "count": CROWD}]
    return scenario


def assert_each_link_is_taken_once_each(result):
    net = {name: abs(c["forward"] - c["backward"]) for name, c in result.summary["links"].items()}
    assert net == dict.fromkeys(net, CROWD)


LAYOUTS = {
    "on the outline": lambda random: on_outline(),
    "a few mm off": lambda random: on_outline(*random.uniform(-0.006, 0.006, 3)),
    "up from mid-hall": lambda random: in_mid_hall(),
    "down to mid-hall": lambda random: down_to_mid_hall(),
}


@pytest.mark.slow
@both_calibrations
@pytest.mark.parametrize("layout", LAYOUTS)
def test_link_at_any_angle(throng, layout, calibration):
    random = np.random.default_rng(1)
    scenario = stacked(anyhow(LAYOUTS[layout](random), random) for _ in range(12))
    assert_each_link_is_taken_once_each(simulate(throng, scenario, calibration))


@pytest.mark.parametrize("calibration", ["design", slow("none")])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_link_on_the_borders_of_tiles_and_cells(throng, layout, calibration):
    """Four quarter turns make the site symmetric, so that the grid's origin is (0, 0)."""
    random = np.random.default_rng(2)
    moved = [written(LAYOUTS[layout](random), shift=(x, 0)) for x in (0, 0.125, 0.25, 8)]
    scenario = stacked(written(one, angle) for one in moved for angle in (0, 90, 180, 270))
    assert_each_link_is_taken_once_each(simulate(throng, scenario, calibration))


@pytest.mark.slow
@both_calibrations
@pytest.mark.parametrize("step", [0.1, 1])
def test_landing_shorter_than_a_stride(throng, calibration, step):
    scenario = on_outline()
    scenario["floors"][1]["walkable"] = box(0.4, 0, 5, 1.2)
    scenario["floors"].append({"name": "landing", "walkable": box(0, 0, 0.4, 1.2)})
    scenario["links"] = [
        {"between": ["hall", "landing"], "line": line(0, 0, 0, 1.2)},
        {"between": ["stair", "landing"], "line": line(0.4, 0, 0.4, 1.2)},
    ]
    random = np.random.default_rng(3)
    scenario = stacked(anyhow(scenario, random) for _ in range(6))
    assert_each_link_is_taken_once_each(simulate(throng, scenario, calibration, step=step))


@both_calibrations
def test_stairwell_of_flights_above_each_other(throng, calibration):
    """Every flight turns back, and every second one has the same plan."""
    east = box(0, 0, 5, 2.5) - box(0, 1.2, 3.8, 1.3)
    west = box(-5, 0, 0, 2.5) - box(-3.8, 1.2, 0, 1.3)
    south, north = line(0, 0, 0, 1.2), line(0, 1.3, 0, 2.5)
    well = {
        "floors": [{"name": f"f{n}", "walkable": west if n % 2 else east} for n in range(5)],
        "links": [
            {"between": [f"f{n}", f"f{n + 1}"], "line": south if n % 2 else north} for n in range(4)
        ],
        "exits": [{"floor": "f0", "line": south}],
        "groups": [{"floor": "f4", "area": east, "count": CROWD}],
    }
    random = np.random.default_rng(4)
    scenario = stacked([written(well), *(anyhow(well, random) for _ in range(3))])
    assert_each_link_is_taken_once_each(simulate(throng, scenario, calibration))


@both_calibrations
def test_link_does_not_slow_a_walker(throng, calibration):
    walker = {"positions": [[-5, 1]], "speed": 1.3}
    door = line(6, 0, 6, 2)
    whole = scene(box(-6, 0, 6, 2), [door], walker)
    cut = two_floors(box(-6, 0, 0, 2), box(0, 0, 6, 2), line(0, 0, 0, 2), door, None)
    result = simulate(throng, written(stacked([whole, {**cut, "groups": [walker]}])), calibration)
    plain, linked = column(result, "exit_time")
    assert linked == pytest.approx(plain, abs=0.05)
    assert abs(path_of(result, 2)[:, 1] - 1).max() < 0.2


def test_a_line_below_a_stair_does_not_count_those_on_it(throng):
    scenario = in_mid_hall()
    scenario["groups"][0]["area"] = box(-4, 0, -1, 1.2) | box(-4, -3, -2, 4)
    lines = [{"name": name, "floor": name, "line": line(0.05, 0.1, 0.05, 1.1)} for name in FLOORS]
    result = simulate(throng, written({**scenario, "measure": {"lines": lines}}), step=0.5)
    assert [result.summary["lines"][name]["count"] for name in FLOORS] == [0, CROWD]
