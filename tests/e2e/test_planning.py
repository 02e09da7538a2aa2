"""What the continuum, lookahead and congestion routing add to avoiding one's neighbours."""

import numpy as np
import pytest
from shapely import box

from harness import ROOT
from physics import Record, column, path_of, simulate
from scenes import LOCAL_MODELS, MODELS, line, scene, written

EXAMPLES = ROOT / "examples"


@pytest.mark.slow
def test_congestion_shares_out_two_exits_without_swinging(throng):
    settings = {"output.fps": 0}
    shortest, routed = (
        throng.run(EXAMPLES / "two-exits.yaml", settings={**settings, "routing": routing}).expect(0)
        for routing in ("shortest", "congestion")
    )
    assert routed.summary["evacuation_time"] < 0.9 * shortest.summary["evacuation_time"]
    assert 400 < routed.summary["exits"]["far"]["count"] < routed.summary["exits"]["near"]["count"]
    assert column(routed, "distance").mean() < 1.1 * column(shortest, "distance").mean()


@pytest.mark.slow
def test_congestion_finds_an_exit_that_is_nobodys_nearest(throng):
    crowd = {"area": box(0, 0, 9, 8), "count": 200}
    scenario = written(scene(box(0, 0, 20, 8), [line(0, 3.5, 0, 4.5), line(20, 3, 20, 5)], crowd))
    shortest, routed = (
        simulate(throng, {**scenario, "routing": routing}, limit=300).summary
        for routing in ("shortest", "congestion")
    )
    assert shortest["exits"]["exit-2"]["count"] == 0
    assert routed["evacuation_time"] < 0.7 * shortest["evacuation_time"]


def meeting(model, wall=None):
    """One walks east from (0, 1) at a block of people who come from 40 m ahead."""
    floor = box(-5, -30, 50, 30) - (wall or box(0, 0, 0, 0))
    walker = {"positions": [[0, 1]], "speed": 1.4, "exits": ["exit-1"]}
    block = {"area": box(40, -16, 49, 2), "count": 450, "speed": 1.4, "exits": ["exit-2"]}
    scenario = scene(floor, [line(50, -30, 50, 30), line(-5, -30, -5, 30)], walker, block)
    return written({**scenario, "model": {"name": model}})


def walk(throng, scenario):
    return path_of(simulate(throng, scenario, "none", limit=12, status=3), 1)


@pytest.mark.slow
@pytest.mark.parametrize("model", [name for name in MODELS if name not in LOCAL_MODELS])
def test_the_planning_models_give_way_to_a_crowd_that_is_still_metres_off(throng, model):
    scenario = meeting(model)
    alone = walk(throng, {**scenario, "groups": scenario["groups"][:1]})
    aside = abs(walk(throng, scenario) - alone)[-1, 1]
    assert aside == 0 if model == "orca" else aside > 0.2


@pytest.mark.parametrize("model", ["lookahead", "continuum-lookahead", "hybrid"])
def test_lookahead_sees_no_crowd_behind_a_wall(throng, model):
    """The block has a corridor of its own, right beside the walker's line."""
    scenario = meeting(model, box(-5, 0.3, 50, 0.35))
    scenario["groups"][1]["area"] = {"box": [25, -16, 35, 0.3]}
    both = walk(throng, scenario)
    del scenario["groups"][1]
    assert np.array_equal(both, walk(throng, scenario))


def crossing(people, side):
    groups = [
        {"area": box(0, 0, side, side), "count": people, "exits": ["exit-1"]},
        {"area": box(side + 2, 0, 2 * side + 2, side), "count": people, "exits": ["exit-2"]},
    ]
    return written(
        scene(box(-20, -20, 40, 30), [line(40, -20, 40, 30), line(-20, -20, -20, 30)], *groups)
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settings", "same_as"),
    [
        ({"model.name": "lookahead", "lookahead.levels": 0}, "orca"),
        ({"model.name": "hybrid", "lookahead.blend_density": [900, 901]}, "lookahead"),
        (
            {
                "model.name": "hybrid",
                "lookahead": {"blend_density": [0, 0.001], "blend_variation": [999, 1000]},
            },
            "continuum-lookahead",
        ),
    ],
)
def test_the_ends_of_the_blend_are_the_models_themselves(throng, settings, same_as):
    def run(changes):
        common = {"model.calibration": "none", "time.limit": 6, "output.fps": 0}
        return (
            throng.run(crossing(60, 6), settings=common | changes).expect(3).summary["state_hash"]
        )

    assert run(settings) == run({"model.name": same_as})


@pytest.mark.slow
def test_predictive_discomfort_makes_people_pass_behind_each_other(throng):
    def closest(foresight):
        groups = [
            {"positions": [[0, 10]], "speed": 1.3, "exits": ["exit-1"]},
            {"positions": [[10, 0.5]], "speed": 1.3, "exits": ["exit-2"]},
        ]
        potential = {"foresight": foresight, "foresight_discomfort": 5, "interval": 0.1}
        scenario = scene(
            box(-1, -1, 20, 20),
            [line(20, -1, 20, 20), line(-1, 20, 20, 20)],
            *groups,
            potential=potential,
        )
        result = simulate(throng, written(scenario), {"name": "continuum", "calibration": "none"})
        return np.hypot(*(path_of(result, 1)[:130] - path_of(result, 2)[:130]).T).min()

    assert closest(2) > closest(0) + 0.3


@pytest.mark.parametrize("step", [0.1, 0.05])
def test_inconsistency_is_that_of_the_trajectory(throng, step):
    result = simulate(throng, crossing(40, 5), "none", step=step, limit=6, status=3)
    before, after = Record(result).steps
    strides = np.column_stack([after["x"] - before["x"], after["y"] - before["y"]])
    changes = np.diff(strides.reshape(80, -1, 2), axis=1) / step**2
    size = round(0.4 / step)
    # The first step belongs to the first window, but has no step before it to differ from.
    parts = np.split(changes, range(size - 1, changes.shape[1], size), axis=1)
    windows = [part.reshape(-1, 2) for part in parts]
    values = [np.sqrt(np.linalg.eigvalsh(part.T @ part / len(part))).sum() for part in windows]
    expected = {"mean": np.average(values, weights=list(map(len, windows))), "max": max(values)}
    assert result.summary["inconsistency"] == pytest.approx(expected, rel=0.01)
