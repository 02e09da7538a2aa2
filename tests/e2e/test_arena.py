"""Whole venues: a real arena of 28,708 people on three floors, and the example stadium."""

import pytest

from harness import ROOT
from physics import MAX_OVERLAP, simulate
from scenes import long

pytestmark = pytest.mark.slow
PEOPLE = 28708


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
