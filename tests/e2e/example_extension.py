"""What the example of docs/contributing.md does. tools/example.sh builds it and runs these."""

import json
import subprocess

import pytest

from harness import BINARY, ROOT
from test_stored_formats import STUDY_INPUTS

CORRIDOR = ROOT / "docs" / "example" / "corridor.yaml"
ALONE = {"groups": [{"positions": [[1, 1]], "speed": 1.25}], "model.calibration": "none"}


def test_the_facility_counts_everyone_once_by_their_field(throng):
    summary = throng.run(CORRIDOR).expect(0).summary
    assert summary["scanned"] == summary["evacuated"] == 20
    assert "scanned" not in throng.run(CORRIDOR, settings={"scanners": []}).expect(0).summary


def test_it_slows_a_person_for_as_long_as_they_are_near(throng):
    time = throng.run(CORRIDOR, settings=ALONE).expect(0).summary["evacuation_time"]
    assert time == pytest.approx(23 / 1.25 + 3 / 0.5 + 3 / 0.8, abs=0.4)


def test_the_model_keeps_its_time_gap_to_whoever_is_within_the_new_key(throng):
    def lag(elbow_gap):
        """s by which a quick person arrives after a slow one, who starts ahead and aside."""
        slow = {"positions": [[3, 0.7]], "speed": 0.5, "radius": 0.2, "goal": [25, 0.7]}
        quick = {"positions": [[1, 1.2]], "speed": 1.5, "radius": 0.2, "goal": [25, 1.2]}
        settings = {**ALONE, "groups": [slow, quick], "scanners": [], "model.elbow_gap": elbow_gap}
        first, second = throng.run(CORRIDOR, settings=settings).expect(0).people
        return float(second["exit_time"]) - float(first["exit_time"])

    assert lag(0) < -20
    assert 0 < lag(0.5) < 2


def test_all_of_it_survives_other_ranks_widths_and_a_resume(throng):
    whole = throng.run(CORRIDOR, simd="scalar").expect(0).summary
    stopped = throng.run(CORRIDOR, "--stop-at", 12, "--rebalance", 20, ranks=3).expect(4)
    resumed = throng.resume(stopped.directory, ranks=2).expect(0).summary
    assert (resumed["state_hash"], resumed["scanned"]) == (whole["state_hash"], 20)


def test_the_keys_are_checked_scaled_and_listed(throng):
    assert "elbow_gap" in throng.check(CORRIDOR, settings={"model.elbow_gap": 9}).expect(2).message
    in_centimetres = {
        "units": "cm",
        "floors": [{"walkable": {"box": [0, 0, 3000, 200]}}],
        "exits": [{"line": [[3000, 0], [3000, 200]]}],
        "groups": [{"positions": [[100, 100]]}],
        "scanners": [{"point": [1500, 100]}],
    }
    summary = throng.run(in_centimetres).expect(0).summary
    assert summary["scanned"] == 1
    assert summary["scenario"]["scanners"][0]["point"] == [15, 1]
    assert "headway" in subprocess.check_output([BINARY, "--help"], text=True)
    assert "scanners" in (BINARY.parent / "packaging" / "scenario.schema.json").read_text()


def test_a_study_that_uses_none_of_it_keeps_its_input_hashes(throng):
    stored, out = ROOT / "tests" / "e2e" / "fixtures" / "study-1", throng.folder / "out"
    throng.command("study", stored / "study.yaml", "-o", out, "--threads", 1).expect(0)
    variants = json.loads((out / "study.json").read_text())["variants"]
    assert [variant["input_hash"] for variant in variants] == STUDY_INPUTS
