"""With `routing: congestion`, people share out bottlenecks by the waits that they expect."""

import numpy as np
import pytest
from shapely import LineString, box, union_all

from physics import column, path_of, simulate
from scenes import MODELS, anyhow, line, long, scene, slow, stacked, written
from stand import stand
from throng_tools.stadium import command as generator

CONGESTION = {"routing": "congestion", "output.fps": 0, "output.map_cell": 0}
SHORTEST = CONGESTION | {"routing": "shortest"}


def two_exits(count=300, **west):
    """Everyone stands near the west exit of a hall of 30 by 12 m."""
    crowd = {"area": box(1, 0, 12, 12), "count": count}
    scenario = scene(box(0, 0, 30, 12), [line(0, 5.5, 0, 6.5), line(30, 5.5, 30, 6.5)], crowd)
    scenario["exits"][0] |= west
    return scenario


def summary_of(throng, scenario, settings=CONGESTION, **how):
    return throng.run(scenario, settings=settings, **how).expect(0).summary


def time_of(throng, scenario, settings=CONGESTION):
    return summary_of(throng, scenario, settings)["evacuation_time"]


def spread(counters):
    """The s between the first and the last of some counters to fall idle."""
    return np.ptp([counter["last_time"] or 0 for counter in counters])


def test_a_far_exit_takes_its_share(throng):
    assert time_of(throng, written(two_exits())) <= 160


def test_a_capped_exit_keeps_no_queue(throng):
    summary = summary_of(throng, written(two_exits(max_flow=0.2)))
    assert summary["evacuation_time"] <= 283
    assert spread(summary["exits"].values()) < 20


@pytest.mark.parametrize("model", [slow(model) for model in MODELS[1:]])
def test_every_model_leaves_a_capped_exit(throng, model):
    settings = CONGESTION | {"model": model, "time.limit": 200}
    summary = summary_of(throng, written(two_exits(80, max_flow=0.2)), settings)
    assert spread(summary["exits"].values()) < 20


@pytest.mark.slow
def test_nobody_swings_between_two_exits(throng):
    result = throng.run(written(two_exits()), settings=CONGESTION | {"output.fps": 1}).expect(0)
    for person in range(1, 301):
        x = path_of(result, person)[:, 0]
        # Whoever turns back twice has walked 4 m each way at least once more than they had to.
        westward = np.maximum.accumulate(x) - x > 4
        eastward = x - np.minimum.accumulate(x) > 4
        turns = np.count_nonzero(np.diff(westward.astype(int)) > 0)
        assert turns <= 1 or not eastward.any(), person
    assert column(result, "distance").max() < 70


@pytest.mark.parametrize(("until", "stays"), [(10, True), (200, False)])
def test_people_wait_for_a_door_only_if_it_opens_soon(throng, until, stays):
    scenario = two_exits(shut=[0, until]) | {"groups": [{"area": box(1, 3, 4, 9), "count": 8}]}
    summary = summary_of(throng, written(scenario))
    assert summary["exits"]["exit-1"]["count"] == (8 if stays else 0)
    assert summary["evacuation_time"] < 50


@pytest.mark.parametrize("distance", [0.1, 0.3, 1])
def test_a_door_right_before_an_exit_counts_too(throng, distance):
    scenario = two_exits(20) | {"doors": [{"line": line(distance, 5.5, distance, 6.5)}]}
    scenario["doors"][0]["shut"] = [0, 300]
    scenario["floors"][0]["obstacles"] = [box(0, 0, 1, 5.5), box(0, 6.5, 1, 12)]
    assert time_of(throng, written(scenario)) < 60


def test_nobody_foresees_that_an_exit_shuts_for_good(throng):
    alone = two_exits(shut=5) | {"groups": [{"positions": [[12, 6]], "speed": 1}]}
    result = throng.run(written(alone), settings=CONGESTION).expect(0)
    assert column(result, "distance")[0] == pytest.approx(18 + 2 * 4.5, abs=1.5)


def wall_with_gaps(*gaps):
    """A wall at x = 10 with openings that the scenario does not name, and a wide exit beyond."""
    wall = box(10, 0, 10.2, 24) - union_all([box(9, y, 11, y + width) for y, width in gaps])
    crowd = {"area": box(0, 0, 9, 9), "count": 150}
    return scene(box(0, 0, 16, 24) - wall, [line(16, 0, 16, 6)], crowd)


@pytest.mark.parametrize("seed", [0, slow(1), slow(2)])
def test_openings_need_no_door_lines(throng, seed):
    random = np.random.default_rng(seed)
    scenario = anyhow(wall_with_gaps((2, 0.9), (18, 1.5)), random)
    assert time_of(throng, scenario) < 0.6 * time_of(throng, scenario, SHORTEST)


def two_passages(random):
    """Narrow ways side by side between two rooms, which may be doorways or long, and may bend."""
    length, bend = random.choice([0.1, 0.3, 1, 2, 5]), random.choice([0, 0.15])
    ways = [
        LineString([(-0.5, y), (length / 2, y + bend * length), (length + 0.5, y)]).buffer(
            width / 2
        )
        for y, width in zip((1, random.uniform(2.1, 3)), random.uniform(0.48, 0.9, 2), strict=True)
    ]
    floor = union_all([box(-3, 0, 0, 5), box(length, 0, length + 3, 5), *ways])
    crowd = {"area": box(-3, 0, 0, 5), "count": 6}
    return anyhow(scene(floor, [line(length + 3, 0, length + 3, 1.5)], crowd), random)


@pytest.mark.parametrize("seed", [slow(0), *map(long, range(1, 12))])
def test_no_cell_of_a_narrow_way_traps_anyone(throng, seed):
    random = np.random.default_rng(seed)
    scenario = stacked([two_passages(random) for _ in range(60)])
    assert summary_of(throng, scenario, CONGESTION | {"time.limit": 120})["evacuated"] == 360


def test_a_wide_gate_is_not_lost_behind_many_turnstiles(throng):
    turnstiles = [line(0, y, 0, y + 0.6) for y in range(12)]
    crowd = {"area": box(1, 0, 8, 12), "count": 150}
    scenario = scene(box(0, 0, 40, 12), [*turnstiles, line(40, 3, 40, 9)], crowd)
    for turnstile in scenario["exits"][:-1]:
        turnstile["max_flow"] = 0.05
    assert time_of(throng, written(scenario)) < 90


def test_a_wait_beyond_the_next_door_counts(throng):
    """Two like doors lead to two rooms. The nearer room's exit is capped, and out of sight."""
    walls = [
        box(10, 0, 10.2, 2),
        box(10, 3.5, 10.2, 12),
        box(10, 13.5, 10.2, 16),
        box(10, 7, 22, 8),
    ]
    crowd = {"area": box(0, 0, 9, 7), "count": 120}
    exits = [line(22, 2, 22, 4), line(22, 12, 22, 14)]
    scenario = scene(box(0, 0, 22, 16) - union_all(walls), exits, crowd)
    scenario["exits"][0]["max_flow"] = 0.25
    result = throng.run(written(scenario), settings=CONGESTION).expect(0)
    assert spread(result.summary["exits"].values()) < 15
    # Nobody had to go in, find the queue, and come back.
    assert np.percentile(column(result, "distance"), 95) < 40


def test_a_rate_is_learned_from_the_queue(throng):
    """Nothing but its queue shows that the near exit is slow."""
    scenario = two_exits(200) | {"zones": [{"area": box(0, 4, 1, 8), "speed_factor": 0.25}]}
    assert spread(summary_of(throng, written(scenario))["exits"].values()) < 25


@pytest.mark.slow
def test_a_balanced_stadium_is_no_slower_for_the_choice(throng):
    """Its seat rows and gangways jam if people cut through them or walk against each other."""
    generator.main(["-o", str(throng.folder / "stadium"), "--seats", "8000"])
    stadium = throng.folder / "stadium" / "stadium.yaml"
    assert time_of(throng, stadium) < 1.05 * time_of(throng, stadium, SHORTEST)


def test_sources_waypoints_and_goals_choose_too(throng):
    scenario = wall_with_gaps((2, 0.9), (12, 0.9))
    lines = [{"line": line(10.1, y, 10.1, y + 0.9)} for y in (2, 12)]
    scenario |= {
        "measure": {"lines": lines},
        "waypoints": [{"name": "desk", "point": [13, 3], "radius": 2}],
        "groups": [{"area": box(0, 0, 4, 8), "count": 40, "goal": [14, 2], "goal_radius": 1.5}],
        "sources": [{"area": box(5, 0, 8, 6), "count": 60, "rate": 3, "route": ["desk"]}],
    }
    summary = simulate(throng, written(scenario), settings={"routing": "congestion"}).summary
    assert spread(summary["lines"].values()) < 20


@pytest.mark.parametrize("share", [slow(0.25), long(1)])
def test_all_stairs_of_a_stand_are_used_until_near_the_end(throng, share):
    summary = summary_of(throng, stand(share), timeout=600)
    heads = [summary["links"][f"head-{k}"] for k in range(3)]
    assert spread(heads) < 0.1 * summary["evacuation_time"]


def random_room(seed):
    """Two to six unequal exits, and people in one part of the room."""
    random = np.random.default_rng(seed)
    width, depth = random.integers(18, 45), random.integers(12, 30)
    outline = box(0, 0, width, depth).exterior
    places = random.choice(np.arange(0.5, outline.length - 3, 3), 40)
    exits = {}
    for place, size in zip(places, random.choice([0.8, 1, 1.2, 1.5, 2, 2.4], 40), strict=True):
        ends = [outline.interpolate(place + along) for along in (0, size)]
        if np.isclose(ends[0].distance(ends[1]), size):
            exits.setdefault(place, line(*ends[0].coords[0], *ends[1].coords[0]))
    lattice = np.mgrid[0.5 : 0.6 * width : 0.6, 0.5 : 0.8 * depth : 0.6].reshape(2, -1).T
    people = random.permutation(lattice)[: random.integers(250, 450)]
    return scene(box(0, 0, width, depth), list(exits.values())[: 2 + seed % 5]), people


def best_fixed_split(throng, room, people):
    """Gives each exit the people near it, and moves people to the exits that finish first."""
    doors = [exit["line"] for exit in room["exits"]]
    widths = np.array([door.length for door in doors])
    walks = np.linalg.norm(people[:, None] - [door.centroid.coords[0] for door in doors], axis=2)
    wanted, offsets, times = widths * len(people) / widths.sum(), np.zeros(len(doors)), []
    for _ in range(6):
        for rate in np.linspace(0.04, 0, 400):
            counts = np.bincount((walks + offsets).argmin(1), minlength=len(doors))
            offsets += rate * (counts - wanted)
        taken = (walks + offsets).argmin(1)
        groups = [{"positions": people[taken == e], "exits": f"exit-{e + 1}"} for e in set(taken)]
        summary = summary_of(throng, written(room | {"groups": groups}), SHORTEST)
        times.append(summary["evacuation_time"])
        ends = np.array([exit["last_time"] or 0 for exit in summary["exits"].values()])
        wanted = np.maximum(counts + 0.8 * widths * (np.average(ends, weights=widths) - ends), 0)
        wanted *= len(people) / wanted.sum()
    return min(times)


@pytest.mark.parametrize("seed", [*map(slow, range(3)), *map(long, range(3, 40))])
def test_a_room_empties_nearly_as_fast_as_its_best_fixed_split(throng, seed):
    room, people = random_room(seed)
    scenario = written(room | {"groups": [{"positions": people}]})
    time = time_of(throng, scenario)
    assert time <= 1.1 * best_fixed_split(throng, room, people)
    assert time <= 1.05 * time_of(throng, scenario, SHORTEST)
