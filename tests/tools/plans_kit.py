"""Draws plans for the importer's tests, and reads what it made of them."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

import ezdxf
import pytest
import shapely
import yaml

from throng_tools.plans.command import main

EXAMPLES = Path(__file__).parents[2] / "examples/plans"


class Plan:
    def __init__(self, path, units=6, version="R2010"):
        self.path, self.document = path, ezdxf.new(version, units=units)
        self.space = self.document.modelspace()

    def line(self, layer, *points, close=False, **keys):
        return self.space.add_lwpolyline(points, close=close, dxfattribs={"layer": layer, **keys})

    def box(self, layer, x0, y0, x1, y1):
        return self.line(layer, (x0, y0), (x1, y0), (x1, y1), (x0, y1), close=True)

    def text(self, layer, text, x, y):
        return self.space.add_text(text, height=0.3, dxfattribs={"layer": layer, "insert": (x, y)})

    def room(self, scale=1):
        """20 by 10 m, with an exit of 2 m in the west wall."""
        self.box("floor", 0, 0, 20 * scale, 10 * scale)
        self.line("exits", (0, 4 * scale), (0, 6 * scale))
        return self

    def save(self):
        self.document.saveas(self.path)
        return self.path

    def imported(self, *flags):
        return imported(self.save(), self.path.parent / "site", *flags)

    def refused(self, capsys, *flags):
        return refused(capsys, self.save(), self.path.parent / "refused", *flags)


@dataclass
class Imported:
    folder: Path

    def __post_init__(self):
        self.scenario = yaml.safe_load((self.folder / "scenario.yaml").read_bytes())
        self.account = (self.folder / "import.txt").read_text(encoding="utf-8")
        self.floor = self.shape(self.scenario["floors"][0])
        self.exits = {item["name"]: self.shape(item) for item in self.scenario["exits"]}
        self.counts = {group["name"]: group["count"] for group in self.scenario["groups"]}
        self.files = {path.name: path.read_bytes() for path in self.folder.glob("*.wkt")}

    def shape(self, item):
        if "line" in item:
            return shapely.LineString(item["line"])
        return shapely.from_wkt((self.folder / item.get("area", item.get("walkable"))).read_text())

    def run(self, program, *flags):
        """The summary of a run in which everyone arrived."""
        out = self.folder / "out"
        command = [program, "run", self.folder / "scenario.yaml", "-o", out, "--threads", "1"]
        subprocess.run([*command, "--force", "--set", "output.fps=0", *flags], check=True)
        return json.loads((out / "summary.json").read_bytes())


def imported(path, folder, *flags):
    assert main([str(path), *map(str, flags), "-o", str(folder), "--force"]) == 0
    return Imported(folder)


def refused(capsys, path, folder, *flags):
    """The message of an import that ended with status 2 and wrote nothing."""
    with pytest.raises(SystemExit) as stop:
        main([str(path), *map(str, flags), "-o", str(folder)])
    assert stop.value.code == 2
    assert not folder.exists()
    return capsys.readouterr().err


def assert_same(shape, expected, within=0.012):
    """Neither reaches further than this beyond the other."""
    assert expected.buffer(within, join_style="mitre").covers(shape)
    assert shape.buffer(within, join_style="mitre").covers(expected)
