"""How people queue: urgency, children, landings, and the keys under `pace`."""

import numpy as np
import pytest
from shapely import box

from harness import room
from physics import Record, column, points_of, simulate
from pinned import hashes_of
from scenes import RADIUS, line, scene, written
from test_calibration import flow

URGENCIES = ["calm", "orderly", "hurried", "competitive"]
# The defaults of release 0.1, which a scenario may have written out.
FIRST_PACE = {
    "standstill": 0.106,
    "time_gap": 0.642,
    "sideways": 1.84,
    "creep": 0.15,
    "relaxation": 0.55,
    "spread": 2.8,
    "spread_range": 2,
    "dodge": 1.3,
    "give_way": 0.42,
    "give_way_gap": 0.1,
    "wall_gap": 0.25,
    "max_squeeze": 0.08,
    "overtake": 0.93,
    "walk_on": 1.8,
    "walk_on_time": 3.6,
    "worthwhile": 0.04,
    "opposed_room": 0.48,
    "wariness": 0,
    "wall_push": 1.7,
    "elbow_room": 0.3,
    "patience": 5,
}


def queue_at_a_shut_door(**people):
    floor = box(0, 0, 30, 3)
    crowd = {"area": box(5, 0, 29, 3), "count": 90, **people}
    door = {"line": line(29.5, 0, 29.5, 3), "shut": [0, 100]}
    return written(scene(floor, [line(30, 0, 30, 3)], crowd, doors=[door]))


def at(result, time):
    return points_of(result.trajectory[result.trajectory["frame"] == 10 * time])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("calibration", "gain"), [("design", 1.3), ("laboratory", 1.3), ("green-guide", 1)]
)
def test_a_queue_stands_still_and_is_the_tighter_the_more_urgent_it_is(throng, calibration, gain):
    """An orderly queue under `green-guide` has little gap left to give up."""
    densities = []
    for urgency in URGENCIES:
        scenario = queue_at_a_shut_door(urgency=urgency)
        result = simulate(throng, scenario, calibration, limit=60, status=3)
        before, after = Record(result).steps
        strides = np.hypot(*(points_of(after) - points_of(before))[before["frame"] >= 500].T)
        if urgency in ("calm", "orderly"):  # The others jostle.
            assert strides.mean() / 0.1 < 0.03, urgency
        # The queue's middle is half of its length from the door.
        densities.append(90 / (3 * 2 * np.mean(29.5 - at(result, 60)[:, 0])))
    calm, orderly, hurried, competitive = densities
    assert calm == pytest.approx(orderly, rel=0.1)  # They differ only while they walk.
    assert min(hurried, competitive) > gain * orderly


@pytest.mark.parametrize(("urgency", "spacing"), [("calm", 1), ("orderly", 1), ("orderly", 2)])
def test_a_follower_keeps_the_stated_gap(throng, urgency, spacing):
    """In single file, the gap is the standstill gap plus the speed times the time gap."""
    leader = {"positions": [[3, 0.2]], "speed": 0.5}
    follower = {"positions": [[1, 0.2]], "speed": 1.5, "urgency": urgency, "spacing": spacing}
    scenario = scene(box(0, 0, 40, 0.4), [line(40, 0, 40, 0.4)], leader, follower)
    pace = {"pace": {"standstill": 0.2, "time_gap": 0.6, "calm_lag": 0.4}}
    result = simulate(throng, written(scenario), limit=40, status=3, settings=pace)
    (ahead, _), (behind, _) = at(result, 39)
    time_gap = 0.6 + 0.4 * (urgency == "calm")
    assert ahead - behind - 2 * RADIUS == pytest.approx(spacing * (0.2 + 0.5 * time_gap), abs=0.02)


@pytest.mark.parametrize(("urgency", "briskness"), [("orderly", 0.8), ("calm", -0.4)])
def test_a_brisk_follower_keeps_less_of_the_time_gap(throng, urgency, briskness):
    leader = {"positions": [[3, 0.2]], "speed": 0.55, "urgency": urgency}
    follower = {"positions": [[1, 0.2]], "speed": 1.5, "urgency": urgency}
    scenario = scene(box(0, 0, 40, 0.4), [line(40, 0, 40, 0.4)], leader, follower)
    pace = {"pace": {"standstill": 0.2, "time_gap": 1, "calm_lag": 0, "briskness": 0.8}}
    result = simulate(throng, written(scenario), limit=40, status=3, settings=pace)
    (ahead, _), (behind, _) = at(result, 39)
    kept = ahead - behind - 2 * RADIUS - 0.2
    assert kept * (1 + briskness * kept) == pytest.approx(0.55, abs=0.01)
    assert ahead == pytest.approx(3 + 39 * 0.55, abs=0.7)  # Alone, one walks as fast as ever.


def test_an_urgency_is_a_name_or_its_number(throng):
    def hashes(**keys):
        settings = {f"groups.crowd.{key}": value for key, value in keys.items()}
        return hashes_of(throng.run(room(60), settings=settings))

    assert hashes() == hashes(urgency="orderly") == hashes(urgency=0.3)
    assert hashes() != hashes(urgency="hurried") == hashes(urgency=0.7)


@pytest.mark.parametrize(("value", "word"), [("panic", "competitive"), (2, "0 to 1"), ([1], "")])
def test_a_wrong_urgency_is_refused(throng, value, word):
    message = throng.check(room(), settings={"groups.crowd.urgency": value}).expect(2).message
    assert "urgency" in message
    assert word in message


@pytest.mark.slow
def test_urgency_adds_little_to_the_flow_of_a_door(throng):
    flows = []
    for urgency in URGENCIES[1:]:
        crowd = {"area": box(-9, -6, -0.3, 6), "count": 200, "urgency": urgency}
        scenario = written(scene(box(-12, -6, 0, 6), [line(0, -1, 0, 1)], crowd))
        flows.append(flow(column(simulate(throng, scenario), "exit_time")) / 2)
    assert min(flows) >= 1
    assert max(flows) <= 1.33


def test_pupils_pass_a_door_as_measured(throng):
    """46 pupils passed a door of 0.8 m at 2.67 a second."""
    floor = box(-6, -5, 0, 5) | box(0, -0.4, 0.4, 0.4) | box(0.4, -5, 4, 5)
    pupils = {"area": box(-3.3, -2, -0.3, 2), "count": 46, "profiles": "child"}
    scenario = written(scene(floor, [line(4, -5, 4, 5)], pupils))
    runs = [
        throng.run(scenario, settings={"seed": seed, "model.calibration": "laboratory"}).expect(0)
        for seed in range(1, 5)
    ]
    flows = [flow(column(result, "exit_time")) for result in runs]
    assert np.mean(flows) == pytest.approx(2.67, rel=0.1)


def test_a_scenario_keeps_its_own_profile_named_child(throng):
    scenario = room(profiles=[{"name": "child", "speed": 0.9}])
    result = throng.run(scenario, settings={"groups.crowd.profiles": "child"}).expect(0)
    assert column(result, "speed") == pytest.approx(0.9)


def test_the_first_keys_under_pace_still_load(throng):
    summary = throng.run(room(pace=FIRST_PACE)).expect(0).summary
    assert summary["scenario"]["pace"] == pytest.approx(FIRST_PACE)


def two_flights(second):
    """The first goes down along y from 8 to 5. `second` is the top and the foot of the other."""
    (x0, y0), (x1, y1) = second
    flight = box(x0 - 0.6, min(y0, y1), x0 + 0.6, max(y0, y1))
    return scene(
        box(0, 3.5, 1.2, 9) | box(0, 3.5, x0 + 0.6, 5) | flight,
        [line(x1 - 0.6, y1, x1 + 0.6, y1)],
        {"positions": [[0.6, 8.5]], "speed": 1.34},
        stairs=[
            {"area": box(0, 5, 1.2, 8), "bottom": [0.6, 5, 0], "top": [0.6, 8, 1.7]},
            {"area": flight, "bottom": [x1, y1, -1.7], "top": [x0, y0, 0]},
        ],
    )


@pytest.mark.parametrize(
    ("second", "keeps_stair_speed"),
    [([(2, 5), (2, 8)], True), ([(0.6, 3.5), (0.6, 0.5)], False)],
    ids=["it turns", "it goes straight on"],
)
def test_people_keep_their_stair_speed_on_a_landing_that_turns(throng, second, keeps_stair_speed):
    before, after = Record(simulate(throng, written(two_flights(second)), "laboratory")).steps
    speeds = np.hypot(*(points_of(after) - points_of(before)).T) / 0.1
    on_landing = speeds[(before["y"] < 5) & (before["y"] > 3.5)]
    if keeps_stair_speed:
        assert 0.55 < on_landing.max() < 0.7
    else:
        assert on_landing.max() > 1.2
