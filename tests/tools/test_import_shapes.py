"""The importer's geometry, against shapes that are worked out here without ezdxf."""

import math
import random

import pytest
import shapely
from shapely import LineString, Point, Polygon, affinity, box

from plans_kit import assert_same

ROOM = box(0, 0, 20, 10)
ON_OBSTACLES = {"layer": "obstacles"}
ELL = [(0, 0), (1.5, 0), (1.5, 0.5), (0.5, 0.5), (0.5, 1), (0, 1)]


def disc(x, y, radius):
    return Point(x, y).buffer(radius, quad_segs=128)


def test_curves_keep_within_a_centimetre(plan):
    space = plan.room().space
    space.add_circle((3, 3), 1.5, ON_OBSTACLES)
    space.add_ellipse((8, 3), (0, 2), 0.5, dxfattribs=ON_OBSTACLES)
    space.add_lwpolyline([(11, 3, 1), (15, 3, 0)], "xyb", close=True, dxfattribs=ON_OBSTACLES)
    space.add_arc((17, 6), 2, 0, 180, dxfattribs=ON_OBSTACLES)
    space.add_line((15, 6), (19, 6), ON_OBSTACLES)
    space.add_open_spline([(4, 6), (6, 10), (8, 6)], degree=2, dxfattribs=ON_OBSTACLES)
    space.add_line((4, 6), (8, 6), ON_OBSTACLES)
    space.add_solid([(10, 6), (12, 6), (10, 8), (12, 8)], ON_OBSTACLES)
    holes = [
        disc(3, 3, 1.5),
        affinity.scale(disc(8, 3, 1), 1, 2),
        disc(13, 3, 2) & box(0, 0, 20, 3),
        disc(17, 6, 2) & box(0, 6, 20, 10),
        Polygon([(6 + x / 50, 8 - (x / 50) ** 2 / 2) for x in range(-100, 101)]),
        box(10, 6, 12, 8),
    ]
    assert_same(plan.imported().floor, ROOM - shapely.union_all(holes))


def test_a_wide_bulge_keeps_its_radius(plan):
    plan.space.add_lwpolyline([(-150, 0, 1), (150, 0, 0)], "xyb", close=True).dxf.layer = "floor"
    plan.line("exits", (0, 0), (4, 0))
    corners = shapely.get_coordinates(plan.imported().floor)
    assert all(abs(math.hypot(x, y) - 150) < 0.002 for x, y in corners)


def test_a_hatch_keeps_its_island_and_does_not_cancel_its_own_outline(plan):
    hatch = plan.space.add_hatch(dxfattribs={"layer": "floor"})
    hatch.paths.add_polyline_path(ROOM.exterior.coords)
    hatch.paths.add_edge_path().add_arc((10, 5), 2, 0, 360)
    plan.room().box("floor", 0, 0, 20, 10)
    assert_same(plan.imported().floor, ROOM - disc(10, 5, 2))


def test_outlines_within_the_floor_are_holes_and_neighbours_join(plan):
    plan.room().box("floor", 8, 3, 12, 7)
    plan.box("floor", 20.001, 2, 25, 8)
    site = plan.imported()
    assert_same(site.floor, ROOM.union(box(20, 2, 25, 8)) - box(8, 3, 12, 7))
    assert site.floor.geom_type == "Polygon"
    assert "are holes: (10.00, 5.00)" in site.account


@pytest.mark.parametrize("seed", range(6))
def test_nested_blocks_land_where_their_transforms_say(plan, seed):
    draw = random.Random(seed)
    inner = plan.document.blocks.new("B0", base_point=(0.5, 0.25))
    inner.add_lwpolyline(ELL, close=True)
    inner.add_circle((3, 0), 0.5)
    expected = affinity.translate(Polygon(ELL) | disc(3, 0, 0.5), -0.5, -0.25)
    for level in range(3):
        x, y, turn = draw.uniform(-3, 3), draw.uniform(-3, 3), draw.uniform(0, 360)
        sx, sy = (draw.choice([-1, 1]) * draw.uniform(0.7, 1.6) for _ in "xy")
        flipped = draw.random() < 0.5
        keys = {"xscale": sx, "yscale": sy, "rotation": turn, "extrusion": (0, 0, 1 - 2 * flipped)}
        outer = plan.document.blocks.new(f"B{level + 1}") if level < 2 else plan.space
        outer.add_blockref(f"B{level}", (x, y), keys | (ON_OBSTACLES if level == 2 else {}))
        expected = affinity.scale(expected, sx, sy, origin=(0, 0))
        expected = affinity.translate(affinity.rotate(expected, turn, (0, 0)), x, y)
        expected = affinity.scale(expected, 1 - 2 * flipped, 1, origin=(0, 0))
    plan.box("floor", -40, -40, 40, 40)
    plan.line("exits", (-40, 0), (-40, 2))
    assert_same(box(-40, -40, 40, 40) - plan.imported().floor, expected, 0.015)


def test_arrays_turn_with_their_block_and_entities_keep_their_own_layer(plan):
    block = plan.room().document.blocks.new("seat")
    block.add_lwpolyline(box(0, 0, 0.5, 0.25).exterior.coords)
    block.add_circle((0, 0), 1, {"layer": "decoration"})
    block.add_circle((0, 0), 1, {"invisible": 1})
    keys = {"rotation": 90, "xscale": 2, "yscale": 2}
    plan.space.add_blockref("seat", (10, 1), ON_OBSTACLES | keys).grid((2, 3), (4, 3))
    seats = [box(x - 0.5, y, x, y + 1) for x in (10, 6) for y in (1, 4, 7)]
    site = plan.imported()
    assert_same(site.floor, ROOM - shapely.union_all(seats))
    assert "Ignored the layer 'decoration': 6 CIRCLE" in site.account


def test_mirrored_entities_are_read_in_their_own_coordinate_system(plan):
    mirrored = ON_OBSTACLES | {"extrusion": (0, 0, -1)}
    plan.room().space.add_arc((-5, 5), 2, -90, 90, dxfattribs=mirrored)
    plan.space.add_line((5, 3), (5, 7), ON_OBSTACLES)
    plan.space.add_lwpolyline([(-10, 5, 1), (-14, 5, 0)], "xyb", close=True, dxfattribs=mirrored)
    halves = (disc(5, 5, 2) & box(0, 0, 5, 10)) | (disc(12, 5, 2) & box(0, 5, 20, 10))
    assert_same(plan.imported().floor, ROOM - halves)


@pytest.mark.parametrize("seed", range(12))
def test_shuffled_lines_that_miss_and_cross_make_their_outline(plan, seed):
    draw = random.Random(seed)
    angles = [(n + draw.uniform(-0.3, 0.3)) * math.tau / 9 for n in range(9)]
    corners = [(r * math.cos(a), r * math.sin(a)) for a in angles for r in [draw.uniform(8, 12)]]
    sides = [[corners[n - 1], corners[n]] for n in range(9)]
    draw.shuffle(sides)
    for side in sides:
        draw.shuffle(side)
        tips = [[v + draw.uniform(-0.017, 0.017) for v in tip] for tip in side]
        plan.space.add_line(*tips, {"layer": "floor"})
    plan.box("exits", -1, -1, 1, 1)
    assert_same(plan.imported().floor, Polygon(corners), 0.03)


def test_a_line_that_stops_short_of_another_s_side_is_joined_to_it(plan):
    plan.line("floor", (-1, 0), (20, 0), (20, 10), (0, 10))
    plan.line("floor", (0, 10), (0, 0.03))
    plan.line("exits", (0, 4), (0, 6))
    site = plan.imported()
    assert_same(site.floor, ROOM)
    assert "Closed gaps in walkable: 30 mm at (0.00, 0.0" in site.account


def test_a_wide_gap_is_located_and_closed_only_on_request(plan, capsys):
    plan.line("floor", (7.3, 0), (20, 0), (20, 10), (0, 10), (0, 0), (7, 0))
    plan.line("exits", (0, 4), (0, 6))
    message = plan.refused(capsys)
    for part in "plan.dxf", "open by 0.300 m", "(7.00, 0.00)", "(7.30, 0.00)", "--gap":
        assert part in message
    site = plan.imported("--gap", 0.3)
    assert_same(site.floor, ROOM)
    assert "300 mm at (7.15, 0.00)" in site.account


def test_an_obstacle_that_is_open_or_crossed_still_blocks(plan):
    plan.room().line("obstacles", (5, 2), (5, 8))
    plan.line("obstacles", (10, 2), (14, 6), (14, 2), (10, 6), close=True)
    site = plan.imported()
    bow = Polygon([(10, 2), (12, 4), (10, 6)]) | Polygon([(14, 2), (12, 4), (14, 6)])
    assert_same(site.floor, ROOM - box(4.95, 2, 5.05, 8) - bow)
    assert "taken as walls: (5.00, 2.00) to (5.00, 8.00)" in site.account
    assert "crosses or touches itself at (12.00, 4.00)" in site.account


def test_walls_get_their_thickness_and_openings_keep_their_width(plan):
    plan.room().line("A-WALL", (4, 0), (4, 4))
    plan.line("A-WALL", (4, 5), (4, 8))
    plan.line("A-WALL", (4, 8), (6, 8))
    plan.line("A-WALL", (10, 0), (10, 6), const_width=0.6)
    plan.box("A-WALL", 15, 0, 15.3, 7)
    walls = [
        box(3.9, 0, 4.1, 4),
        box(3.9, 5, 4.1, 8.1),
        box(3.9, 7.9, 6, 8.1),
        box(9.7, 0, 10.3, 6),
        box(15, 0, 15.3, 7),
    ]
    assert_same(plan.imported("--wall-thickness", 0.2).floor, ROOM - shapely.union_all(walls))


@pytest.mark.parametrize("short", [0, 0.03])
def test_walls_and_exits_alone_enclose_a_floor(plan, program, short):
    plan.line("walls", (0, 4), (0, 0), (20, 0), (20, 10), (0, 10), (0, 6))
    plan.line("exits", (0, 4 + short), (0, 6 - short))
    site = plan.imported("--count", 20)
    assert_same(site.floor, box(0.05, 0.05, 19.95, 9.95) | box(0, 4, 1, 6), 0.04)
    assert site.exits["exit-west"].length == pytest.approx(2 - 2 * short, abs=0.01)
    assert site.run(program)["evacuated"] == 20


def test_a_leak_in_the_outer_wall_is_located(plan, capsys):
    plan.line("walls", (0, 4), (0, 0), (12, 0))
    plan.line("walls", (13, 0), (20, 0), (20, 10), (0, 10), (0, 6))
    plan.line("exits", (0, 4), (0, 6))
    assert "Walls end at (12.00, 0.00), (13.00, 0.00)." in plan.refused(capsys)


def test_roughly_drawn_exits_and_doors_are_fitted_and_used(plan, program):
    plan.box("floor", 0, 0, 20, 10)
    plan.line("walls", (0, 0), (0, 10))
    plan.line("walls", (10, 0), (10, 10))
    plan.line("walls", (10.25, 0), (10.25, 10))
    plan.line("walls", (14, 10), (18, 10), const_width=0.4)
    plan.line("walls", (19, 10), (20, 10), const_width=0.4)
    plan.line("exits", (0, 4), (0, 6))  # on a wall that has no opening
    plan.line("exits", (3, -0.01), (5, -0.2))  # outside, at a slant
    plan.line("exits", (17.5, 10), (19.5, 10))  # longer than its opening
    plan.box("exits", 20, 1, 21, 2.5)  # beyond the outline
    plan.line("doors", (10, 7), (10, 8))  # on one face of a wall
    plan.line("doors", (5, 5), (6, 5))  # a leaf that stands open
    plan.line("measuring-lines", (7, 0), (7, 10))
    plan.box("measuring-areas", 1, 1, 3, 3)
    site = plan.imported("--count", 60)
    widths = {name: round(line.length, 2) for name, line in site.exits.items()}
    assert widths == {
        "exit-west": 2,
        "exit-south-west": 2.01,
        "exit-north-east": 1,
        "exit-east": 1.5,
    }
    assert site.floor.covers(LineString([(9, 7.5), (11, 7.5)]))
    assert not site.floor.intersects(Point(10.12, 6.9))
    assert "across no opening within the floor: (5.50, 5.00)" in site.account
    summary = site.run(program)
    assert all(exit_["count"] for exit_ in summary["exits"].values())
    assert list(summary["doors"]) == ["door-north"]
    assert summary["lines"]["line-west"]["count"] > 0


@pytest.mark.parametrize("off", [0.016, 0.03, 0.3])
def test_an_exit_that_leaves_the_outline_at_a_slant_keeps_its_width(plan, off):
    plan.box("floor", 0, 0, 20, 10)
    plan.line("exits", (3, 0), (5, -off))
    site = plan.imported()
    (line,) = site.exits.values()
    assert line.length == pytest.approx(math.hypot(2, off))
    assert site.floor.buffer(0.02).covers(line)


def test_a_door_that_stops_short_is_drawn_on_to_its_jambs(plan):
    plan.room().line("walls", (10, 0), (10, 4))
    plan.line("walls", (10, 6), (10, 10))
    plan.line("doors", (10, 4.2), (10, 5.85))
    assert plan.imported().scenario["doors"][0]["line"] == [[10, 4], [10, 6]]


def test_a_door_s_leaf_makes_no_hole_in_the_wall_behind_it(plan):
    plan.room().line("walls", (10, 0), (10, 5), (14, 5))
    without = plan.imported().floor
    plan.line("A-DOOR", (11, 5.03), (12, 5.03))
    plan.space.add_arc((11, 5.03), 1, 0, 90, dxfattribs={"layer": "A-DOOR"})
    plan.line("A-DOOR", (3, -0.1), (4, -0.1))
    site = plan.imported()
    assert site.floor.equals(without)
    assert "doors" not in site.scenario
    assert "Opened" not in site.account


@pytest.mark.parametrize("x", [-3, 10])
def test_an_exit_that_nobody_can_stand_at_is_refused(plan, capsys, x):
    plan.room().line("exits", (x, 1), (x, 2))
    plan.box("obstacles", 9.9, 0, 10.1, 5)
    assert f"at ({x:.2f}, 1.50) is off the floor or inside an obstacle" in plan.refused(capsys)
