"""The scenario's JSON Schema against the engine."""

import json
import re

import pytest
import yaml
from interface import PACKAGING, models
from jsonschema import Draft7Validator

from harness import ROOT, room

SCHEMA = json.loads((PACKAGING / "scenario.schema.json").read_bytes())
VALIDATOR = Draft7Validator(SCHEMA)
DEFINITIONS = SCHEMA["definitions"]
BOX = {"box": [1, 1, 5, 5]}
LINE = [[0, 2], [0, 4]]
SECTIONS = "pace", "potential", "lookahead", "power_law", "social_force", "rvo", "personal_space"

# The maps that have another name in src/scenario/keys.c.
TABLE_NAMES = {
    "gate": "signal",
    "stair": "flight",
    "measuring_line": "line",
    "measuring_area": "area",
}


def maps():
    """Every map of the schema that has keys of its own, by name."""
    nodes = {"top": SCHEMA, **SCHEMA["properties"], **DEFINITIONS}
    return {name: node for name, node in nodes.items() if "properties" in node}


def resolved(node):
    """With what it refers to merged in."""
    if "allOf" in node:
        return resolved(node["allOf"][0]) | node
    return resolved(DEFINITIONS[node["$ref"].split("/")[-1]]) if "$ref" in node else node


def keys_in(value, node=SCHEMA, path=()):
    """The path, schema and value of each key that a scenario could have in the maps that it has."""
    for key, rule in resolved(node).get("properties", {}).items():
        child, rule = value.get(key), resolved(rule)
        yield (*path, key), rule, child
        if isinstance(child, dict):
            yield from keys_in(child, rule, (*path, key))
        elif isinstance(child, list) and child and isinstance(child[0], dict):
            yield from keys_in(child[0], rule["items"], (*path, key, child[0]["name"]))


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


def test_it_is_a_schema_and_describes_every_key():
    Draft7Validator.check_schema(SCHEMA)
    for name, node in maps().items():
        assert node["additionalProperties"] is False, name
        for key, rule in node["properties"].items():
            assert resolved(rule).get("description"), (name, key)


def test_its_keys_are_the_engines():
    source = (ROOT / "src/scenario/keys.c").read_text(encoding="utf-8")
    tables = re.findall(r"^const Keys (\w+)_KEYS = \{[^{]*\{([^}]*)\}", source, re.M)
    engine = {name.lower(): set(re.findall(r'"(\w+)"', keys)) for name, keys in tables}
    schema = {TABLE_NAMES.get(name, name): set(node["properties"]) for name, node in maps().items()}
    assert len(tables) == len(re.findall(r"^const Keys \w+ =", source, re.M))
    assert schema == engine
    assert DEFINITIONS["model_name"]["enum"] == models()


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


def test_its_defaults_are_what_the_engine_fills_in(throng):
    echo = throng.run(furnished()).expect(3).summary["scenario"]
    assert faults(furnished()) == faults(echo) == []
    pairs = {
        path: (rule["default"], value)
        for path, rule, value in keys_in(echo)
        if "default" in rule and value is not None
    }
    del pairs["time", "limit"]  # which was given
    assert len(pairs) > 70
    assert {path: pair for path, pair in pairs.items() if pair[0] != pair[1]} == {}


@pytest.mark.slow
def test_its_ranges_are_those_that_the_engine_states(throng):
    echo = throng.run(furnished()).expect(3).summary["scenario"]
    echo["time"]["step"] = 0.001  # which is the least measure.interval
    rules = {
        rule["description"]: (".".join(path), rule)  # once for a definition that maps share
        for path, rule, _ in keys_in(echo)
        if "maximum" in rule
    }
    assert len(rules) > 100
    path = throng.write(echo)
    for key, rule in rules.values():
        source = {key.split(".")[-1]: -1e9, "count": 2}  # a rate goes with neither of these
        alone = key.endswith((".times", "source-1.end"))
        settings = {"sources": on_floor(area=BOX, **source)} if alone else {key: -1e9}
        message = throng.check(path, settings=settings).expect(2).message
        limits = re.search(r"from (\S+) to (\S+)", message.replace("2^63 - 1,", str(2**63 - 1)))
        assert limits, message
        assert list(map(float, limits.groups())) == [
            float(rule["minimum"]),
            float(rule["maximum"]),
        ], key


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
    "spells": {"exits": [{"line": LINE, "shut": [[5, 30], 120]}]},
    "a goal that moves": group(goal=[[0, 8, 1], [9, 8, 5]], profiles={"adult": 3, "over-50": 97}),
}


@pytest.mark.parametrize("case", [*MISTAKES, *FORMS])
def test_it_agrees_with_the_engine_on(throng, case):
    scenario = room(**(MISTAKES | FORMS)[case])
    throng.check(scenario).expect(2 if case in MISTAKES else 0)
    assert bool(faults(scenario)) == (case in MISTAKES), faults(scenario)
