"""The importer on maps, on files as programs save them, and on broken ones."""

import io
import json
import random
import sys

import ezdxf
import pytest
from pyproj import CRS, Geod, Transformer

from plans_kit import EXAMPLES, imported, refused
from throng_tools.plans.command import main

EARTH = Geod(ellps="WGS84")
SQUARE = json.loads((EXAMPLES / "square.geojson").read_bytes())


def feature(layer, kind, coordinates, **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": {"Layer": layer, **properties}, "geometry": geometry}


def field(path, corners, **members):
    """With an exit named `a` on its first side, `b` on the second and `c` on the third."""
    features = [feature("walkable", "Polygon", [[*corners, corners[0]]])]
    for n, name in enumerate("abc"):
        features.append(feature("exit", "LineString", corners[n : n + 2], name=name))
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features, **members}))
    return path


@pytest.mark.parametrize("centre", [(10, 54), (-70.6, -33.4), (180, -16.8), (15.6, 78.2), (0, 0)])
def test_lengths_are_those_on_the_ellipsoid(tmp_path, centre):
    corners = [EARTH.fwd(*centre, bearing, 3000)[:2] for bearing in (30, 130, 200, 310)]
    site = imported(field(tmp_path / "map.json", corners), tmp_path / "site", "--count", 1)
    local = CRS((site.folder / "projection.prj").read_text())
    back = Transformer.from_crs(local, "EPSG:4326", always_xy=True)
    for n, name in enumerate("abc"):
        line = site.exits[name]
        assert line.length == pytest.approx(EARTH.inv(*corners[n], *corners[n + 1])[2], abs=0.002)
        assert EARTH.inv(*back.transform(*line.coords[0]), *corners[n])[2] < 0.002
    assert site.exits["a"].coords[0][1] > 2000  # north is up
    assert "+proj=tmerc" in (site.folder / "scenario.yaml").read_text()


def test_another_map_system_is_asked_for_and_rid_of_its_scale(tmp_path, capsys):
    corners = [(1e6, 8.4e6), (1e6 + 100, 8.4e6), (1e6 + 100, 8.4e6 + 100), (1e6, 8.4e6 + 100)]
    path, folder = field(tmp_path / "web.geojson", corners), tmp_path / "site"
    assert "is not a longitude followed by a latitude" in refused(capsys, path, folder)
    assert "'EPSG:1' is unknown" in refused(capsys, path, folder, "--crs", "EPSG:1")
    flagged = imported(path, folder, "--crs", "EPSG:3857")
    degrees = Transformer.from_crs(3857, 4326, always_xy=True).transform
    true = EARTH.inv(*degrees(*corners[0]), *degrees(*corners[1]))[2]  # half, at 60° north
    assert flagged.exits["a"].length == pytest.approx(true, abs=0.002)
    field(path, corners, crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}})
    assert imported(path, folder).files == flagged.files


def test_metres_are_not_taken_for_degrees(tmp_path, capsys):
    path = field(tmp_path / "local.geojson", [(0, 0, 5), (30, 0, 5), (30, 20, 5), (0, 20, 5)])
    assert "Is it in metres?" in refused(capsys, path, tmp_path / "site")
    assert imported(path, tmp_path / "site", "--units", "m").floor.area == 600


def test_the_example_square_runs(tmp_path, program):
    site = imported(EXAMPLES / "square.geojson", tmp_path)
    assert site.counts == {"crowd": 900}
    widths = {name: round(line.length, 2) for name, line in site.exits.items()}
    assert widths == {"high-street": 6, "south-gate": 3, "west-gate": 2}
    assert (
        imported(EXAMPLES / "square.geojson", tmp_path, "--count", 50).run(program)["people"] == 50
    )


def test_any_property_may_stand_for_the_layer(tmp_path):
    path = tmp_path / "square.geojson"
    path.write_text(json.dumps(SQUARE).replace('"layer"', '"Nutzung"'))
    site = imported(path, tmp_path / "a", "--layer-property", "Nutzung")
    assert site.files == imported(EXAMPLES / "square.geojson", tmp_path / "b").files


@pytest.mark.parametrize("name", ["hall.dxf", "square.geojson"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_marks_and_line_ends_change_nothing(tmp_path, name, encoding):
    (tmp_path / name).write_text(
        (EXAMPLES / name).read_text().replace("\n", " \n"), encoding, newline="\r\n"
    )
    saved, clean = imported(tmp_path / name, tmp_path / "a"), imported(EXAMPLES / name, tmp_path)
    assert (saved.scenario, saved.files) == (clean.scenario, clean.files)


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_a_code_page_and_its_escapes_are_decoded(tmp_path, form):
    document = ezdxf.readfile(EXAMPLES / "hall.dxf")
    document.query("TEXT[text=='Gate 4']")[0].dxf.text = "Tür Ж"
    document.saveas(tmp_path / "hall.dxf", fmt=form)
    assert b"T\xfcr \\U+0416" in (tmp_path / "hall.dxf").read_bytes()
    assert imported(tmp_path / "hall.dxf", tmp_path / "site").exits["tür-ж"].length == 3


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"AC1032\0\0\0", "is a DWG file"),
        (b"%PDF-1.7", "neither DXF nor GeoJSON"),
        ((EXAMPLES / "hall.dxf").read_bytes()[:14000], "is damaged"),
        (b'{\n"type": ', "line 2 is not valid JSON"),
        (b'{\n\n"name": "T\xfcr"}', "line 3 is not UTF-8"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"type": "Topology"}', "not GeoJSON"),
        (b'{"type": "FeatureCollection", "features": [{}]}', "feature 1 is not valid GeoJSON"),
        (b'{"type": "Point", "coordinates": [NaN, 1]}', "not a number"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_plan_is_named_with_the_cause(tmp_path, capsys, content, cause):
    (tmp_path / "plan").write_bytes(content)
    message = refused(capsys, tmp_path / "plan", tmp_path / "site")
    assert f"{tmp_path / 'plan'}: " in message
    assert cause in message


def test_blocks_that_never_end_are_refused(plan, capsys):
    block = plan.room().document.blocks.new("a")
    plan.space.add_blockref("a", (0, 0)).grid((30_000, 30_000), (1, 1))
    assert "over 1,000,000 entities" in plan.refused(capsys)
    block.add_blockref("a", (1, 1))
    assert "the block 'a' contains itself" in plan.refused(capsys)


@pytest.mark.parametrize("name", ["hall.dxf", "square.geojson"])
def test_a_changed_value_gives_a_scenario_or_a_message(tmp_path, name):
    draw, text = random.Random(1), (EXAMPLES / name).read_text()
    mark = "\n" if name.endswith("dxf") else " "
    words, outcomes = text.split(mark), set()
    first = words.index("BLOCKS") if name.endswith("dxf") else 0
    for _ in range(40):
        changed = list(words)
        at = draw.randrange(first, len(words))
        value = draw.choice(["0", "-1", "1e99", "nan", "x", "", "null", draw.choice(words)])
        changed[at] = value + "," * words[at].endswith(",")
        (tmp_path / name).write_text(mark.join(changed))
        try:
            outcomes.add(main([str(tmp_path / name), "-o", str(tmp_path / "site"), "--force"]))
        except SystemExit as stop:
            outcomes.add(stop.code)
    assert outcomes == {0, 2}


def test_nothing_is_replaced_without_force(tmp_path, capsys):
    (tmp_path / "scenario.yaml").write_text("mine")
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(SystemExit, match="2"):
        main([str(EXAMPLES / "hall.dxf"), "-o", str(tmp_path)])
    assert "scenario.yaml exists; use --force" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine", "mine"]
    assert imported(EXAMPLES / "hall.dxf", tmp_path).exits
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_a_terminal_of_plain_ascii_gets_the_account_too(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    imported(EXAMPLES / "hall.dxf", tmp_path)
    assert b"1,262 m? to walk on" in sys.stdout.buffer.getvalue()
