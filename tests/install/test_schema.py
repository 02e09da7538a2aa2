"""The scenario's JSON Schema against the engine."""

import json
import re

import pytest
import yaml
from interface import GENERATED
from jsonschema import Draft7Validator

from harness import ROOT, room

SCHEMA = json.loads((GENERATED / "scenario.schema.json").read_bytes())
VALIDATOR = Draft7Validator(SCHEMA)
BOX = {"box": [1, 1, 5, 5]}
LINE = [[0, 2], [0, 4]]
SECTIONS = "pace", "potential", "lookahead", "power_law", "social_force", "rvo", "personal_space"


def faults(scenario):
    return [f"{error.json_path}: {error.message}" for error in VALIDATOR.iter_errors(scenario)]


def furnished():
    """An item in every list, with only the keys that it needs."""
    return room(
        time={"limit": 0.1},
        **{name: {} for name in SECTIONS},
        floors=[
            {"walkable": {"box": [0, 0, 10, 6]}, "height": {"values": [[0, 0], [0, 0]], **BOX}},
            {"walkable": {"box": [-4, 2, 0, 4]}},
        ],
        links=[{"between": ["floor-1", "floor-2"], "line": LINE}],
        stairs=[{"floor": "floor-2", "bottom": [0, 3, 0], "top": [-4, 3, 2]}],
        doors=[{"floor": "floor-2", "line": [[-2, 2], [-2, 4]]}],
        profiles=[{}],
        measure={"lines": on_floor(line=LINE), "areas": on_floor(area=BOX)},
        exits=on_floor(line=[[10, 2], [10, 4]]),
        zones=on_floor(area=BOX, speed_factor=0.5),
        gates=on_floor(area=BOX, period=10, open=[0, 5]),
        movers=on_floor(path=[[0, 8, 1], [9, 8, 5]]),
        smoke=on_floor(area=BOX, extinction=1),
        waypoints=on_floor(point=[7, 3]),
        guidance=on_floor(vortex=[5, 3]),
        groups=on_floor(area=BOX, count=3),
        sources=on_floor(area=BOX, rate=1, count=2),
    )


def on_floor(**keys):
    return [{"floor": "floor-1", **keys}]


def test_it_is_a_schema():
    Draft7Validator.check_schema(SCHEMA)


def test_the_examples_and_the_manuals_scenarios_are_valid():
    texts = {path: path.read_bytes() for path in (ROOT / "examples").rglob("*.yaml")}
    for page in ROOT / "README.md", *(ROOT / "docs").glob("*.md"):
        blocks = re.findall(r"^```yaml\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)
        whole = [text for text in blocks if re.search("^floors:", text, re.M)]
        texts |= {text: text for text in whole if re.search("^(groups|sources):", text, re.M)}
    assert len(texts) > 50
    for name, text in texts.items():
        scenario = yaml.load(text, yaml.CSafeLoader)
        if "scenario" not in scenario:  # a study
            assert faults(scenario) == [], name


@pytest.mark.parametrize("example", ["hall", "station", "continuum/city", "guidance/subway"])
def test_the_scenario_in_a_summary_is_valid(throng, example):
    result = throng.run(ROOT / f"examples/{example}.yaml", settings={"time.limit": 0.1})
    assert faults(result.expect(3).summary["scenario"]) == []


def test_every_kind_of_item_is_valid_with_and_without_its_defaults(throng):
    echo = throng.run(furnished()).expect(3).summary["scenario"]
    assert faults(furnished()) == faults(echo) == []


def test_a_key_shows_its_range_default_and_unit():
    horizon = SCHEMA["properties"]["model"]["properties"]["horizon"]
    assert (horizon["minimum"], horizon["maximum"], horizon["default"]) == (0.01, 100, 0.3)
    assert "Unit: s. Default: 0.3; 2 with calibration: none." in horizon["description"]


def group(**keys):
    return {"groups": [{"area": BOX, "count": 5, **keys}]}


MISTAKES = {
    "a misspelt key": {"sede": 3},
    "a key at the wrong depth": {"fps": 5},
    "an unknown model": {"model": "orka"},
    "a unit after a number": {"time": {"limit": "60 s"}},
    "a map for a list": {"exits": {"line": LINE}},
    "a line of one point": {"exits": [{"line": [[10, 2]]}]},
    "an exit with line and area": {"exits": [{"line": LINE, "area": BOX}]},
    "a box of three numbers": {"floors": [{"walkable": {"box": [0, 0, 10]}}]},
    "a floor without a shape": {"floors": [{"name": "ground"}]},
    "an area without a count": {"groups": [{"area": BOX}]},
    "count and density": group(density=1),
    "a step out of range": {"time": {"step": 2}},
    "a gate without a period": {"gates": [{"area": BOX, "open": [0, 5]}]},
    "a rate per metre and minute": {"exits": [{"line": LINE, "max_flow": "82/m/min"}]},
    "half a person": group(count=2.5),
    "a radius in centimetres": group(radius=16),
    "a list for a distribution": group(speed=[1, 2]),
    "two distributions": group(delay={"uniform": [0, 9], "normal": [5, 1]}),
    "a goal and exits": group(goal=[8, 3], exits=["east"]),
    "a speed and profiles": group(speed=1, profiles="adult"),
}
FORMS = {
    "empty sections": {"time": None, "zones": None, "model": None},
    "numbers as names": {"exits": [{"name": 4, "line": LINE}], **group(exits=4)},
    "nested shapes": group(
        area=[[BOX], [[1, 1], [6, 1], [3, 5]], "POLYGON ((1 1, 3 1, 2 3, 1 1))"]
    ),
    "rates": {"exits": [{"line": LINE, "max_flow": "660 per hour"}], "output": {"fps": "6/min"}},
    "spells": {"exits": [{"line": LINE, "shut": [[5, 30], 120]}]},
    "a goal that moves": group(goal=[[0, 8, 1], [9, 8, 5]], profiles={"adult": 3, "over-50": 97}),
}


@pytest.mark.parametrize("case", [*MISTAKES, *FORMS])
def test_it_agrees_with_the_engine_on(throng, case):
    scenario = room(**(MISTAKES | FORMS)[case])
    throng.check(scenario).expect(2 if case in MISTAKES else 0)
    assert bool(faults(scenario)) == (case in MISTAKES), faults(scenario)
