"""Whole venues: a real arena of 28,708 people on three floors, and the example stadium."""

from itertools import groupby

import numpy as np
import pytest

from harness import ROOT
from physics import MAX_OVERLAP, simulate
from scenes import long

pytestmark = pytest.mark.slow
PEOPLE = 28708
FRAME = 5  # s


@pytest.fixture
def arena(shared_data):
    return shared_data / "arena" / "arena.yaml"


@pytest.mark.parametrize("seed", [2, *(long(seed) for seed in (1, 3, 4, 5))])
def test_arena_empties(throng, arena, seed):
    result = throng.run(arena, settings={"seed": seed, "output.fps": 0}, timeout=900)
    summary = result.expect(0).summary
    assert (summary["people"], summary["evacuated"], summary["inside"]) == (PEOPLE, PEOPLE, 0)
    assert sum(door["count"] for door in summary["exits"].values()) == PEOPLE
    assert summary["max_overlap"] <= MAX_OVERLAP
    idle = {route["idle"]["name"] for route in summary["idle_routes"]}
    unused = {name for name, link in summary["links"].items() if link["count"] == 0}
    assert unused <= idle
    assert {stall["kind"] for stall in summary["stalls"]} == {"queue"}
    if seed == 1:
        settings = {"routing": "congestion", "output.fps": 0}
        routed = throng.run(arena, settings=settings, timeout=900).expect(0).summary
        assert routed["evacuation_time"] <= summary["evacuation_time"]


@pytest.mark.parametrize("seconds", [8, long(60)])
def test_arena_is_sound_at_every_step_of_its_start(throng, arena, seconds):
    result = simulate(throng, arena, limit=seconds, status=3, ranks=2, timeout=900)
    assert any(link["count"] > 0 for link in result.summary["links"].values())
    assert result.summary["evacuated"] > 0 or seconds < 60
    (result.directory / "trajectory.h5").unlink()  # 500 MB, and pytest keeps its last folders


@pytest.mark.long
def test_example_stadium_empties(throng):
    """Its row mouths meet the route grid at many angles, and one bad cell traps a row."""
    stadium = ROOT / "examples" / "stadium" / "stadium.yaml"
    settings = {"output.fps": 0, "time.limit": 600}
    summary = throng.run(stadium, settings=settings, timeout=900).expect(0).summary
    assert summary["evacuated"] == 60000
    assert summary["max_overlap"] <= MAX_OVERLAP


@pytest.mark.long
@pytest.mark.parametrize("model", ["lookahead", "hybrid"])
def test_lookahead_empties_the_arena(throng, arena, model):
    result = throng.run(arena, settings={"model.name": model, "output.fps": 0}, timeout=900)
    assert result.expect(0).summary["max_overlap"] <= MAX_OVERLAP


@pytest.mark.long
def test_the_implicit_model_empties_the_arena(throng, arena):
    settings = {"model.name": "implicit", "time": {"step": 0.25, "limit": 2400}, "output.fps": 0}
    assert throng.run(arena, settings=settings, timeout=3600).expect(0).summary["max_overlap"] == 0


def idle_beside_a_queue(result, exit, floor):
    """The most s on end that an exit passes nobody while ten stand at an exit within 40 m of it."""
    rows = result.trajectory[result.trajectory["floor"] == floor]
    at_an_exit = np.zeros(len(rows), bool)
    for other in result.summary["scenario"]["exits"]:
        x, y = middle = np.mean(other["line"], axis=0)
        apart = np.linalg.norm(middle - np.mean(exit["line"], axis=0))
        if other["floor"] == exit["floor"] and apart < 40:
            at_an_exit |= np.hypot(rows["x"] - x, rows["y"] - y) < 10
    rows = rows[at_an_exit]
    rows = rows[np.lexsort((rows["frame"], rows["id"]))]
    steps = np.hypot(np.diff(rows["x"]), np.diff(rows["y"]))
    stands = (np.diff(rows["id"]) == 0) & (np.diff(rows["frame"]) == 1) & (steps < 0.3 * FRAME)
    queued = np.bincount(rows["frame"][:-1][stands], minlength=1) >= 10
    left = [float(row["exit_time"]) for row in result.people if row["exit"] == exit["name"]]
    queued &= ~np.isin(np.arange(len(queued)), np.array(left) // FRAME)
    return FRAME * max((len(list(run)) for idle, run in groupby(queued) if idle), default=0)


@pytest.mark.long
def test_no_exit_of_the_arena_idles_beside_a_queue(throng, arena):
    settings = {"routing": "congestion", "output.fps": 1 / FRAME}
    result = throng.run(arena, settings=settings, timeout=900).expect(0)
    floors = [floor["name"] for floor in result.summary["scenario"]["floors"]]
    for exit in result.summary["scenario"]["exits"]:
        assert idle_beside_a_queue(result, exit, floors.index(exit["floor"])) < 60, exit["name"]


@pytest.mark.long
@pytest.mark.parametrize(
    "key", ["alternatives", "interval", "reconsider", "min_gain", "min_gain_share", "memory"]
)
def test_the_arenas_time_hardly_depends_on_the_routers_settings(throng, arena, key):
    settings = {"routing": "congestion", "output.fps": 0}
    usual = throng.run(arena, settings=settings, timeout=900).expect(0).summary
    for factor in (0.5, 2):
        settings[f"choice.{key}"] = factor * usual["scenario"]["choice"][key]
        changed = throng.run(arena, settings=settings, timeout=900).expect(0).summary
        assert changed["evacuation_time"] == pytest.approx(usual["evacuation_time"], rel=0.05)
