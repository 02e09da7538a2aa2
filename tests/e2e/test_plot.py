"""`throng check --plot`, read back as geometry."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest

from harness import room

SVG = "{http://www.w3.org/2000/svg}"
NAME = '</title><script>"&'


def with_store(**changes):
    """The room, 10 m wide, with a store of 2 x 2 m whose door is a slit."""
    scenario = room(groups=[{"area": {"box": [3, 0, 9, 6]}, "count": 15}], **changes)
    walls = [[0, 2, 2.2, 2.2], [2, 0, 2.2, 0.9], [2, 1.1, 2.2, 2.2]]
    scenario["floors"][0]["obstacles"] = [{"box": wall} for wall in walls]
    return scenario


class Plot:
    def __init__(self, path):
        self.root = ElementTree.parse(path).getroot()
        corners = self.pixels("floor")
        self.corner = corners[:, 0].min(), corners[:, 1].max()
        self.scale = np.ptp(corners[:, 0]) / 10

    def path(self, kind):
        return "".join(path.get("d") for path in self.root.findall(f"{SVG}path[@class='{kind}']"))

    def pixels(self, kind):
        return np.array(re.findall(r"[ML](\S+) ([\d.]+)", self.path(kind)), float).reshape(-1, 2)

    def points(self, kind):
        return (self.pixels(kind) - self.corner) * (1, -1) / self.scale


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_part_without_a_way_out_is_marked(throng, ranks):
    scenario = with_store(name=NAME, exits=[{"name": NAME, "line": [[10, 2], [10, 4]]}])
    result = throng.check(scenario, "--plot", ranks=ranks).expect(0)
    assert "No route leads out of 4.0 m²" in result.stdout
    plot = Plot(throng.folder / "scenario-plan.svg")
    assert plot.points("unreachable").max() == pytest.approx(2, abs=0.01)
    assert plot.points("exit") == pytest.approx(np.array([[10, 2], [10, 4]]), abs=0.01)
    assert (len(plot.points("person")), len(plot.points("stranded"))) == (15, 0)
    assert NAME in [text.text for text in plot.root.iter(f"{SVG}text")]
    assert not list(plot.root.iter(f"{SVG}script"))


def test_it_is_drawn_where_the_scenario_is_refused(throng):
    scenario = with_store()
    scenario["groups"].append({"positions": [[1, 0.7], [1, 4]]})
    assert "no route" in throng.check(scenario, "--plot", "store.svg").expect(2).message
    stranded = Plot(throng.folder / "store.svg").points("stranded")
    assert stranded == pytest.approx(np.array([[1, 0.7]]), abs=0.01)
    scenario["groups"][0]["count"] = 380
    throng.check(scenario, "--plot=store.svg").expect(2)
    assert len(Plot(throng.folder / "store.svg").points("person")) == 1


def test_it_replaces_only_a_plot(throng):
    scenario = throng.write(room())
    result = throng.command("check", "--plot", scenario).expect(0)
    assert "No route" not in result.stdout
    assert len(Plot(throng.folder / "scenario-plan.svg").points("unreachable")) == 0
    throng.check(room(), "--plot", settings={"exits.east.shut": [0, 5]}).expect(0)
    assert len(Plot(throng.folder / "scenario-plan.svg").points("shut")) == 2
    throng.write("<svg/>", "mine.svg")
    assert "did not write" in throng.check(scenario, "--plot", "mine.svg").expect(2).message
    assert (throng.folder / "mine.svg").read_text() == "<svg/>"
    assert "no folder" in throng.check(scenario, "--plot", "absent/a.svg").expect(2).message
    assert "ends in .svg" in throng.check(scenario, "--plot", "a.png").expect(2).message
