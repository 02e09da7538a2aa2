"""throng-calibrate, on experiments whose answer is known."""

import json
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest
import yaml

from throng_tools.calibration import command
from throng_tools.calibration.manifest import SHIPPED, read_manifest

STORED = Path(__file__).parents[1] / "e2e" / "fixtures" / "manifest-1"
COUNTED = {"name": "Room", "use": "fit", "scenario": "room.yaml"}
TIME_GAP = {"pace.time_gap": {"start": 0.5, "min": 0.3, "max": 1.3}}


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(STORED, tmp_path / "copy")


@pytest.fixture
def calibrate(program, folder):
    """Gives the status and the JSON output. A manifest is a dict, text, or None for the stored."""

    def run(manifest, *flags):
        path, output = folder / "manifest.yaml", folder / "outcome.json"
        if manifest is not None:
            text = manifest if isinstance(manifest, str) else yaml.safe_dump(manifest)
            path.write_text(text, encoding="utf-8")
        status = command.main([str(path), "--throng", str(program), "-o", str(output), *flags])
        return status, json.loads(output.read_text())

    return run


def with_measure(**measure):
    return {"seeds": 1, "experiments": [COUNTED | {"measures": [measure]}]}


def test_the_fit_finds_the_value_that_made_the_counts(program, folder, calibrate):
    truth = ["--set", "pace.time_gap=1", "--set", "seed=99", "--threads", "1"]
    subprocess.run([program, "run", folder / "room.yaml", "-o", folder / "out", *truth], check=True)
    times = pd.read_csv(folder / "out" / "people.csv").exit_time.sort_values()
    pd.DataFrame({"time": times, "out": range(1, 51)}).to_csv(folder / "counts.csv", index=False)
    manifest = with_measure(count="counts.csv") | {"parameters": TIME_GAP, "seeds": 2}
    _, outcome = calibrate(manifest, "--trials", "4")
    found = outcome["parameters"]["pace.time_gap"]
    assert found["value"] == pytest.approx(1, abs=0.15)
    assert 0.01 < found["uncertainty"] < 0.3


def test_the_test_set_has_no_say_in_the_fit_but_decides_the_status(calibrate):
    def outcome(tested):
        manifest = with_measure(flow="out", measured=1) | {"parameters": TIME_GAP}
        measures = [{"flow": "out", "measured": tested, "within": 0.3}]
        manifest["experiments"] += [
            COUNTED | {"name": "Other", "use": "test", "measures": measures}
        ]
        return calibrate(manifest, "--trials", "2")

    (agreeing, one), (missing, other) = outcome(1), outcome(3)
    assert (agreeing, missing) == (0, 1)
    assert one["parameters"] == other["parameters"]
    (change,) = one["parameters"]["pace.time_gap"]["changes"]
    assert change["experiment"] == "Room"
    assert change["change"] < 0  # A longer time gap lowers the flow.


def test_a_manifest_of_format_1_and_its_recording(calibrate):
    """The recorded people are 2 m apart at 1 m/s, and the simulated ones are given that speed."""
    status, outcome = calibrate(None, "--no-fit")
    assert status == 0
    for figure, exact in zip(outcome["figures"][2:], (0.5, 0.5, 1), strict=True):
        assert figure["measured"] == pytest.approx([exact] * 2, rel=0.03)
        assert figure["simulated"] == pytest.approx(exact, rel=0.05)
    stored = json.loads((STORED / "outcome.json").read_text())
    assert outcome.keys() >= stored.keys()
    for figure, original in zip(outcome["figures"], stored["figures"], strict=True):
        assert figure.keys() >= original.keys()
        assert figure["window"] == pytest.approx(original["window"])


def test_counts_as_a_spreadsheet_saves_them(folder, calibrate):
    manifest = with_measure(count="counts.csv")
    clean = calibrate(manifest)
    saved = '\ufeffNote,"Out", Time \r\nlate,41,30\r\n,13,10\r\n,27,20\r\n,,\r\n'
    (folder / "counts.csv").write_text(saved, encoding="utf-8", newline="")
    assert calibrate(manifest) == clean


def test_names_stay_text_in_the_report(calibrate, capsys):
    manifest = with_measure(flow="out", measured=1)
    manifest["experiments"][0]["name"] = "<b>A | B</b>"
    calibrate(manifest)
    (line,) = [each for each in capsys.readouterr().out.splitlines() if "flow" in each]
    assert "<b>" not in line.replace("\\<", "")
    assert line.replace("\\|", "").count("|") == 6


def recorded(**keys):
    manifest = with_measure(speed=[3, 2, 7, 3])
    manifest["experiments"][0]["recording"] = {"file": "walk.txt", "frame_rate": 2} | keys
    return manifest


FLOW = with_measure(flow="out", measured=1)
FAULTS = {
    "experiments: [": "line 1",
    "seeds: 1\nseeds: 2": "'seeds' is repeated",
    "": "is not of type 'object'",
    "version: 2\n" + yaml.safe_dump(FLOW): "version",
}


@pytest.mark.parametrize(
    ("manifest", "words"),
    [
        *FAULTS.items(),
        (FLOW | {"experiments": FLOW["experiments"] * 2}, "2 experiments are named 'Room'"),
        (FLOW | {"parameters": {"seed": {"start": 5, "min": 1, "max": 2}}}, "must start between"),
        (FLOW | {"parameters": {"pace.gap": TIME_GAP["pace.time_gap"]}}, "gap"),
        (FLOW | {"parameters": TIME_GAP, "set": {"pace.time_gap": 1}}, "is to be fitted"),
        (with_measure(flow="out"), "needs 'measured'"),
        (with_measure(flow="door", measured=1), "there is no exit 'door'; use one of: out"),
        (with_measure(flow="out", speed=[0, 0, 1, 1], measured=1), "exactly one of"),
        (with_measure(speed=[1, 1, 0, 0], measured=1), "[west, south, east, north]"),
        (with_measure(count="room.yaml"), "room.yaml"),
        (with_measure(count="lost.csv"), "lost.csv"),
        (recorded(file="lost.txt"), "--recordings"),
        (recorded(unit="m"), "check the recording's unit"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_fault_is_named(calibrate, capsys, manifest, words):
    with pytest.raises(SystemExit, match="2"):
        calibrate(manifest)
    assert words in capsys.readouterr().err


@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_manifest_has_both_sets_and_its_scenarios(name):
    experiments = read_manifest(SHIPPED[name]).experiments
    assert {each.use for each in experiments} == {"fit", "test"}
    assert all(each.scenario.is_file() for each in experiments)


@pytest.mark.long
@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_manifest_gives_the_defaults(program, shared_data, tmp_path, name):
    """If it does, setting the fitted values changes no figure."""
    flags = [name, "--throng", program, "--recordings", shared_data / "experiments", "-o"]
    outcomes = []
    for path, more in (tmp_path / "fit.json", []), (tmp_path / "as-is.json", ["--no-fit"]):
        command.main([*map(str, flags), str(path), *more])
        outcomes.append(json.loads(path.read_text()))
    assert outcomes[0]["parameters"]
    assert outcomes[0]["figures"] == outcomes[1]["figures"]
