"""Guidance, as people follow it."""

import numpy as np
import pytest
from shapely import Polygon, box, get_parts, union_all

from physics import path_of, simulate
from scenes import MODELS, line, scene, slow, written

NORTH_WAY = {"stroke": [[2, 7], [18, 7]], "width": 3, "strength": 0.8}


def two_ways(*guides, **group):
    """The way south of the block is the shorter."""
    floor = box(0, 0, 20, 9) - box(6, 2.5, 14, 5.5)
    groups = [
        {"name": name, "positions": [[1, y]], "speed": 1.3, **group}
        for name, y in (("first", 3.5), ("second", 2.5))
    ]
    return written(scene(floor, [line(20, 2, 20, 4)], *groups, guidance=list(guides)))


def sides(result):
    paths = (path_of(result, person) for person in (1, 2))
    return ["north" if path[abs(path[:, 0] - 10) < 1, 1].mean() > 4 else "south" for path in paths]


@pytest.mark.parametrize("model", [name if name == "orca" else slow(name) for name in MODELS])
def test_every_model_follows_a_stroke(throng, model):
    assert sides(simulate(throng, two_ways(NORTH_WAY), {"name": model})) == ["north", "north"]


@pytest.mark.parametrize(
    ("guides", "delay", "expected"),
    [
        ([], 0, ["south", "south"]),
        ([{**NORTH_WAY, "groups": ["first"]}], 0, ["north", "south"]),
        ([{**NORTH_WAY, "begin": 9}], 0, ["south", "south"]),
        ([{**NORTH_WAY, "begin": 9}], 9, ["north", "north"]),
        ([{**NORTH_WAY, "end": 9}], 9, ["south", "south"]),
        ([{"uniform": [-1, 0], "area": box(6, 0, 14, 3)}], 0, ["north", "north"]),
    ],
)
def test_who_is_guided_and_when(throng, guides, delay, expected):
    assert sides(simulate(throng, two_ways(*guides, delay=delay))) == expected


def test_guidance_changes_the_way_and_not_the_speed(throng):
    against = simulate(throng, two_ways({"uniform": [-1, 0], "strength": 0.95}), "none")
    strides = np.linalg.norm(np.diff(path_of(against, 1), axis=0), axis=1)
    assert np.median(strides) == pytest.approx(0.13, rel=0.01)
    assert against.summary["evacuation_time"] < 17


def test_a_flow_file_guides_as_its_stroke_does(throng):
    rows = [f"{x},{y},1,0" for x in np.arange(2, 18, 0.5) for y in np.arange(6, 8.6, 0.5)]
    throng.write("\n".join(["x,y,dx,dy", *rows]), "flow.csv")
    assert sides(simulate(throng, two_ways({"flow": "flow.csv"}))) == ["north", "north"]


def tangle(random):
    """Sharp obstacles under twelve guides of up to the greatest strength."""
    spikes = []
    for side in (1, -1) * 3:
        corner = random.uniform((-7, 2), 7) * (1, side)
        others = random.uniform([(1, -1), (-1, 0.3)], [(5, 1), (0, 1.2)])
        spikes.append(Polygon([corner, *(corner + others)]))
    floor = box(-9, -9, 9, 9) - union_all(spikes)
    guides = []
    for clockwise in (True, False) * 3:
        stroke = {"stroke": random.uniform(-9, 9, (3, 2)), "width": random.uniform(0.5, 4)}
        vortex = {"vortex": random.uniform(-8, 8, 2), "width": random.uniform(2, 12)}
        guides += [
            {**stroke, "strength": 0.95},
            {**vortex, "clockwise": clockwise, "strength": random.uniform(0.7, 0.95)},
        ]
    crowd = {"area": max(get_parts(floor.buffer(-0.3)), key=lambda part: part.area), "count": 100}
    return written(scene(floor, [box(-0.5, -0.5, 0.5, 0.5)], crowd, guidance=guides))


@pytest.mark.parametrize("seed", [0, *(slow(seed) for seed in range(1, 8))])
def test_bodies_get_through_any_tangle_of_guidance(throng, seed):
    simulate(throng, tangle(np.random.default_rng(seed)), ("design", "none")[seed % 2], limit=300)


def test_nobody_sneaks_along_a_wall_against_a_one_way_corridor(throng):
    guide = {"uniform": [-1, 0], "strength": 0.9, "area": box(0, 0, 30, 4)}
    walker = {"positions": [[1, 1]], "speed": 1.3}
    scenario = scene(box(0, 0, 30, 4), [line(30, 0, 30, 4)], walker, guidance=[guide])
    assert path_of(simulate(throng, written(scenario)), 1)[:-10, 1].min() > 0.6
