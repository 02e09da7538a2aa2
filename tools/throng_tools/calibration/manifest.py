"""A manifest: the experiments, what was measured in each, and the parameters to fit."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any

import jsonschema
import yaml

SHIPPED = {
    name: Path(__file__).parent / "manifests" / f"{name}.yaml"
    for name in ("design", "laboratory", "green-guide")
}
FIT, TEST = "fit", "test"
QUANTITIES = ("flow", "density", "speed", "count")
UNITS = {"flow": "per s", "density": "per m²", "speed": "m/s", "count": "relative difference"}
# How far a figure may be off: the first number is a share of it, the second is in its unit.
TOLERANCES = {"flow": (0.1, 0), "density": (0.15, 0), "speed": (0, 0.12), "count": (0, 0.055)}
ALWAYS = (0, float("inf"))

Changes = Mapping[str, Any]  # for --set


class ManifestError(Exception):
    """The manifest, or a file that it names, cannot be used."""


@dataclass(frozen=True)
class Parameter:
    key: str  # of a scenario, as for --set
    start: float
    low: float
    high: float


@dataclass(frozen=True)
class Measure:
    name: str
    quantity: str
    place: (
        Any  # a line or an exit's name for a flow, a box for density and speed, a file for counts
    )
    between: tuple[float, float] = ALWAYS  # s
    floor: str | None = None
    measured: tuple[float, float] | None = None  # least and most, unless the recording gives it
    within: float | None = None  # the tolerance in the quantity's unit, if not the usual one

    def window(self, measured: tuple[float, float]) -> tuple[float, float]:
        share, amount = TOLERANCES[self.quantity] if self.within is None else (0, self.within)
        return measured[0] * (1 - share) - amount, measured[1] * (1 + share) + amount


@dataclass(frozen=True)
class Recording:
    path: Path
    frame_rate: float | None  # None where the file says
    unit: str | None
    people: Changes  # keys of a group


@dataclass(frozen=True)
class Experiment:
    name: str
    use: str
    source: str
    scenario: Path
    changes: Changes
    recording: Recording | None
    measures: tuple[Measure, ...]


@dataclass(frozen=True)
class Manifest:
    seeds: int
    parameters: tuple[Parameter, ...]
    experiments: tuple[Experiment, ...]


class _Loader(yaml.SafeLoader):
    """Refuses a repeated key, of which PyYAML would keep the last in silence."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.value in seen:
                raise yaml.MarkedYAMLError(None, None, f"'{key.value}' is repeated", key.start_mark)
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def _load(path: Path) -> Any:
    try:
        with path.open("rb") as file:
            tree = yaml.load(file, _Loader)
    except (OSError, yaml.YAMLError) as error:
        raise ManifestError(f"{path}: {error}") from error
    schema = yaml.safe_load(files(__package__).joinpath("schema.yaml").read_bytes())
    fault = jsonschema.exceptions.best_match(
        jsonschema.Draft202012Validator(schema).iter_errors(tree)
    )
    if fault:
        place = "".join(f"{p + 1 if isinstance(p, int) else p}: " for p in fault.absolute_path)
        raise ManifestError(f"{path}: {place}{fault.message}")
    return tree


def _measure(item: Mapping[str, Any], folder: Path, *, has_recording: bool) -> Measure:
    named = [quantity for quantity in QUANTITIES if quantity in item]
    if len(named) != 1:
        raise ManifestError(f"a measure needs exactly one of {', '.join(QUANTITIES)}")
    (quantity,) = named
    place, measured = item[quantity], item.get("measured")
    if quantity == "count":
        place, measured = folder / place, 0
    if measured is None and (not has_recording or isinstance(place, str)):
        raise ManifestError(f"its {quantity} needs 'measured', since no recording can give it")
    between = tuple(item.get("between", ALWAYS))
    span = None if measured is None else measured if isinstance(measured, list) else [measured] * 2
    if between[0] >= between[1] or (span and span[0] > span[1]):
        raise ManifestError(f"the two numbers of 'between' or 'measured' of its {quantity} fall")
    if span and span[0] == span[1] and item.get("within") == 0:
        raise ManifestError(f"its {quantity} needs a range as 'measured', or 'within' above 0")
    if quantity in ("density", "speed") and not (place[0] < place[2] and place[1] < place[3]):
        raise ManifestError(f"the box of its {quantity} must be [west, south, east, north]")
    return Measure(
        item.get("name", quantity),
        quantity,
        place,
        between,
        item.get("floor"),
        (span[0], span[1]) if span else None,
        item.get("within"),
    )


def _experiments(tree: Any, path: Path, recordings: Path) -> Iterator[Experiment]:
    for item in tree["experiments"]:
        given = item.get("recording")
        recording = given and Recording(
            recordings / given["file"],
            given.get("frame_rate"),
            given.get("unit"),
            given.get("people", {}),
        )
        try:
            measures = [
                _measure(m, path.parent, has_recording=bool(given)) for m in item["measures"]
            ]
        except ManifestError as error:
            raise ManifestError(f"{path}: experiment '{item['name']}': {error}") from error
        yield Experiment(
            item["name"],
            item["use"],
            item.get("source", ""),
            path.parent / item["scenario"],
            tree.get("set", {}) | item.get("set", {}),
            recording,
            tuple(measures),
        )


def _check(manifest: Manifest, path: Path) -> None:
    for parameter in manifest.parameters:
        if (
            not parameter.low <= parameter.start <= parameter.high
            or parameter.low == parameter.high
        ):
            raise ManifestError(
                f"{path}: {parameter.key} must start between its min and a higher max"
            )
        for experiment in manifest.experiments:
            if parameter.key in experiment.changes:
                raise ManifestError(
                    f"{path}: {parameter.key} is to be fitted, but is set for '{experiment.name}'"
                )
    for name, count in Counter(each.name for each in manifest.experiments).items():
        if count > 1:
            raise ManifestError(f"{path}: {count} experiments are named '{name}'")


def read_manifest(path: Path, recordings: Path | None = None) -> Manifest:
    """Recordings lie in `recordings`, or else beside the manifest like its other files."""
    tree = _load(path)
    manifest = Manifest(
        tree.get("seeds", 3),
        tuple(
            Parameter(key, item["start"], item["min"], item["max"])
            for key, item in tree.get("parameters", {}).items()
        ),
        tuple(_experiments(tree, path, recordings or path.parent)),
    )
    _check(manifest, path)
    return manifest
