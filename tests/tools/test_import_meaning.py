"""What the importer makes of layers, units, labels, head counts and several floors."""

import pytest
from shapely import Point, box

from plans_kit import EXAMPLES, Plan, assert_same, imported, refused
from throng_tools.plans.command import main


def test_the_example_hall_takes_longer_with_gate_4_shut(program, tmp_path):
    site = imported(EXAMPLES / "hall.dxf", tmp_path)
    assert {name: line.length for name, line in site.exits.items()} == {
        "gate-1": 2,
        "gate-2": 2,
        "gate-3": 2,
        "gate-4": 3,
    }
    assert site.counts == {"front": 1100, "rear": 700}
    assert len(site.floor.interiors) == 10  # eight pillars, the bar and the desk's screen
    site = imported(EXAMPLES / "hall.dxf", tmp_path, "--count", 400)
    usual, shut = site.run(program), site.run(program, "--set", "exits.gate-4.shut=0")
    assert usual["exits"]["gate-4"]["count"] > 0 == shut["exits"]["gate-4"]["count"]
    assert shut["evacuation_time"] > usual["evacuation_time"]


@pytest.mark.parametrize(("name", "people"), [("Gallery", 58), ("ISO-Office", 13)])
def test_other_people_s_drawings_run_to_the_end(program, shared_data, tmp_path, name, people):
    summary = imported(shared_data / f"plans/{name}.dxf", tmp_path).run(program)
    assert summary["evacuated"] == people
    assert [exit_["count"] > 0 for exit_ in summary["exits"].values()] == [True, True]


@pytest.mark.parametrize(("code", "metres"), [(1, 0.0254), (2, 0.3048), (4, 0.001), (5, 0.01)])
def test_the_header_s_unit_is_applied(tmp_path, code, metres):
    site = Plan(tmp_path / "plan.dxf", code).room(1 / metres).imported()
    assert site.floor.equals(box(0, 0, 20, 10))


@pytest.mark.parametrize(
    ("code", "scale", "unit", "question"),
    [
        (6, 1000, "mm", "Is it drawn in millimetres?"),
        (0, 1000, "mm", "Is it drawn in millimetres?"),
        (1, 1000, "mm", "the header gives the unit as in"),
        (6, 100, "cm", "with exits of up to 200 m"),
        (4, 1, "m", "makes the plan 0.02 by 0.01 m"),
        (0, 1, "m", "gives no unit"),
    ],
)
def test_a_doubtful_unit_gets_a_question(tmp_path, capsys, code, scale, unit, question):
    plan = Plan(tmp_path / "plan.dxf", code).room(scale)
    message = plan.refused(capsys)
    assert question in message
    assert f"--units {unit:<3} makes it 20 by 10 m" in message
    assert plan.imported("--units", unit).floor.equals(box(0, 0, 20, 10))


def test_a_file_with_no_header_has_no_unit(tmp_path, capsys):
    lines = [("floor", *ends) for ends in [(0, 0, 9, 0), (9, 0, 0, 9), (0, 9, 0, 0)]]
    entity = "0\nLINE\n8\n{}\n10\n{}\n20\n{}\n11\n{}\n21\n{}\n"
    entities = "".join(entity.format(*line) for line in [*lines, ("exit", 2, 0, 3, 0)])
    path = tmp_path / "bare.dxf"
    path.write_text(f"0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n")
    assert "gives no unit" in refused(capsys, path, tmp_path / "site")
    assert imported(path, tmp_path / "site", "--units", "m").floor.area == 40.5


def test_no_flag_makes_a_site_larger_than_the_engine_takes(plan, capsys):
    assert "at most 8,000 m" in plan.room(1000).refused(capsys, "--units", "m")


def test_flags_give_layers_their_roles(plan, capsys):
    plan.box("Raum [EG]", 0, 0, 20, 10)
    plan.box("Bau-Stütze", 5, 5, 6, 6)
    plan.box("BAU-Theke", 8, 5, 9, 6)
    plan.line("Bau-Tor", (0, 4), (0, 6))
    plan.box("furniture", 12, 5, 13, 6)
    assert "The layers are: 'BAU-Theke', 'Bau-Stütze'" in plan.refused(capsys)
    flags = ["--walkable", "raum [eg]", "--obstacles", "bau-*", "--ignore", "furn*"]
    assert "there is no exit" in plan.refused(capsys, *flags)
    assert "did you mean 'Bau-Tor'?" in plan.refused(capsys, *flags, "--exits", "Bau-Tür")
    assert "matches both" in plan.refused(capsys, *flags, "--exits", "*tor")
    site = plan.imported(*flags, "--exits", "Bau-Tor")
    assert site.floor.equals(box(0, 0, 20, 10) - box(5, 5, 6, 6) - box(8, 5, 9, 6))
    assert "Ignored the layer 'furniture': 1 LWPOLYLINE" in site.account


def test_what_is_hidden_unreadable_or_elsewhere_is_reported(plan):
    plan.room().document.layers.add("Furniture").freeze()
    plan.box("FURNITURE", 5, 5, 6, 6)
    plan.space.add_xline((0, 0), (1, 1), {"layer": "obstacles"})
    plan.document.add_xref_def("other.dwg", "neighbour")
    plan.space.add_blockref("neighbour", (0, 0))
    site = plan.imported()
    assert site.floor.area == 200
    assert "'Furniture', which is off or frozen: 1 LWPOLYLINE" in site.account
    assert "Could not read 1 XLINE on the layer 'obstacles'" in site.account
    assert "The block 'neighbour' is not in this file" in site.account
    assert plan.imported("--obstacles", "furniture").floor.area == 199


def test_the_list_shows_every_layer(capsys):
    assert main([str(EXAMPLES / "hall.dxf"), "--list"]) == 0
    rows = {
        line.split()[0]: " ".join(line.split()) for line in capsys.readouterr().out.splitlines()
    }
    assert rows["EXITS"] == "EXITS exits 10000, 0 36000, 30000 4 LINE"
    assert rows["LIGHTING"].startswith("LIGHTING - ")
    assert "'Gate 4'" in rows["TEXT"]


def test_exits_are_named_by_attributes_labels_and_bearings(plan):
    plan.box("floor", 0, 0, 40, 20)
    gate = plan.document.blocks.new("gate")
    gate.add_line((0, 0), (2, 0))
    plan.space.add_blockref("gate", (5, 0), {"layer": "exits"}).add_attrib(
        "NAME", "Tor Süd", (9, 9)
    )
    for x in 10, 13, 30:
        plan.line("exits", (x, 20), (x + 2, 20))
    plan.space.add_mtext(r"{\fArial|b1;Gate}\P4", {"layer": "notes", "insert": (12.2, 21)})
    plan.text("notes", "7", 14.5, 22)
    plan.text("notes", "2000", 31, 20.2)
    plan.text("notes", "Far away", 31, 26)
    plan.line("exits", (0, 8), (0, 9))
    plan.line("exits", (0, 11), (0, 12))
    assert {name: line.centroid.coords[0] for name, line in plan.imported().exits.items()} == {
        "tor-süd": (6, 0),
        "gate-4": (11, 20),
        "exit-7": (14, 20),
        "exit-north-east": (31, 20),
        "exit-west-1": (0, 8.5),
        "exit-west-2": (0, 11.5),
    }


def test_the_order_of_entities_changes_nothing(tmp_path):
    plan = Plan(tmp_path / "hall.dxf")
    plan.document = plan.document.read((EXAMPLES / "hall.dxf").open(encoding="cp1252"))
    first, space = plan.imported(), plan.document.modelspace()
    for entity in reversed(list(space)):
        space.unlink_entity(entity)
        space.add_entity(entity)
    second = plan.imported()
    assert (first.scenario, first.files) == (second.scenario, second.files)


def test_a_plan_s_text_stays_text(tmp_path, program):
    plan = Plan(tmp_path / "a\nseed: 9 #.dxf").room()
    plan.text("exits", "NO", -1, 5)
    plan.box("people", 2, 2, 8, 8)
    plan.text("people", "../../x: {y}", 5, 5)
    site = plan.imported("--count", 3)
    assert "seed" not in site.scenario
    assert set(site.files) == {"floor.ground.wkt", "people.x-y.wkt"}
    assert site.run(program)["exits"]["no"]["count"] == 3


def test_head_counts_come_from_the_plan_unless_a_flag_gives_them(plan):
    plan.room().box("people", 0, 0, 10, 10)
    plan.box("people", 2, 2, 6, 7)
    plan.box("people", 15, 0, 30, 10)
    plan.text("people", "density = 1,5; speed=0.8", 8, 8)
    plan.text("notes", "Number=7 colour=red", 3, 3)
    site = plan.imported()
    assert sorted(site.counts.values()) == [7, 25, 120]
    assert [group["speed"] for group in site.scenario["groups"] if "speed" in group] == [0.8]
    assert "colour=red" in site.account
    assert "0.5 per m² is assumed" in site.account
    assert sorted(plan.imported("--density", 2).counts.values()) == [40, 100, 160]
    assert sorted(plan.imported("--count", 100).counts.values()) == [13, 33, 54]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("count=1,200", "no mark for thousands"),
        ("count=1.000", "no mark for thousands"),
        ("density=nan", "from 0 to 8"),
        ("count=5000", "do not fit the 200.0 m²"),
        ("count=0", "nobody starts"),
        ("count=5 count=6", "both 5 and 6"),
        ("count=5 density=2", "both a count and a density"),
        ("radius=0.01", "from 0.1 to 1"),
    ],
)
def test_doubtful_head_counts_are_refused(plan, capsys, text, cause):
    plan.room().text("notes", text, 5, 5)
    assert cause in plan.refused(capsys)


def test_nobody_starts_in_a_room_without_a_door(plan, program, capsys):
    plan.room().line("walls", (15, 0), (15, 5))
    plan.line("walls", (15, 5.2), (15, 10))
    site = plan.imported("--count", 30)
    assert site.floor.covers(Point(18, 5))
    assert_same(site.shape(site.scenario["groups"][0]), box(0, 0, 14.95, 10), 0.11)
    assert "No exit can be reached from" in site.account
    assert site.run(program)["evacuated"] == 30
    plan.box("people", 1, 1, 9, 9)
    beyond = plan.line("exits", (20, 4), (20, 6))
    assert "Nobody can get to exit-east" in plan.imported().account
    plan.space.delete_entity(beyond)
    plan.box("people", 16, 1, 19, 9)
    assert "at (17.50, 5.00) has no way to an exit" in plan.refused(capsys)


def test_flights_join_the_floors_of_several_files(tmp_path, program, capsys):
    plans = [Plan(tmp_path / f"{name}.dxf") for name in ("Ground", "1", "2")]
    plans[0].room()
    for plan in plans[1:]:
        plan.box("floor", 0, 0, 20, 10)
    for plan in plans[:2]:  # one over the other
        plan.box("flights", 8, 4, 14, 6)
        plan.line("flights", (8.2, 5), (13.5, 5))
    first, *others = (plan.save() for plan in plans)
    assert "--elevations" in refused(capsys, first, tmp_path / "site", *others)
    flags = [*others, "--count", 30, "--elevations", 0, 3]
    assert "rises 27 m in 6.00 m" in refused(capsys, first, tmp_path / "site", *flags, 30)
    site = imported(first, tmp_path / "site", *flags, 6)
    assert [(stair["bottom"], stair["top"]) for stair in site.scenario["stairs"]] == [
        ([8, 5, 0], [14, 5, 3]),
        ([8, 5, 3], [14, 5, 6]),
    ]
    passed = {name: link["count"] for name, link in site.run(program)["links"].items()}
    assert passed["floor-1-flight-1-head"] == 10
    assert passed["ground-flight-1-foot"] == 20
