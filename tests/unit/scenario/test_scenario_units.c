#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

// Every key that holds a place. Each ~ marks a coordinate in metres.
static const char EVERYTHING[] =
    "floors:\n"
    "- {name: a, walkable: [{box: [0, 0, ~20, ~10]}, 'SRID=25832;POLYGON ((0 ~10, ~5 ~10, 0 "
    "~12.5, 0 ~10))'],\n"
    "   obstacles: [[~6, ~6], [~7, ~6], [~7, ~7.25]],\n"
    "   height: {box: [0, 0, ~20, ~10], values: [[0, 0.1], [0, 0.1]]}}\n"
    "- {name: b, elevation: 1, walkable: {box: [~20, ~4, ~26, ~6]}}\n"
    "links: [{between: [a, b], line: [[~20, ~4], [~20, ~6]]}]\n"
    "stairs: [{floor: b, bottom: [~20, ~5, 0.1], top: [~26, ~5, 3]}]\n"
    "zones: [{floor: a, area: {box: [~1, ~1, ~2, ~2]}, speed_factor: 0.5}]\n"
    "gates: [{floor: a, area: {box: [~3, ~1, ~4, ~2]}, period: 9, open: [1, 5]}]\n"
    "smoke: [{floor: a, area: {box: [~1, ~1, ~2, ~2]}, extinction: [[0, 1], [5, 2]]}]\n"
    "movers: [{floor: a, path: [[0, ~9, ~1], [10, ~9, ~9]], radius: 0.5}]\n"
    "exits: [{name: top, floor: a, line: [[0, ~1], [0, ~2.2]]},\n"
    "        {name: line, floor: b, area: {box: [~25, ~4, ~26, ~6]}}]\n"
    "doors: [{floor: b, line: [[~22, ~4], [~22, ~6]]}]\n"
    "waypoints: [{name: w, floor: a, point: [~12, ~3], radius: 2}]\n"
    "groups:\n"
    "- {floor: a, area: &area {box: [~1, ~1, ~5, ~5]}, density: 1, exits: {top: 0.5, line: 0.5}}\n"
    "- {floor: a, positions: [[~8, ~8.1]], goal: [[0, ~2, ~8], [9, ~3, ~8]], route: [w]}\n"
    "sources: [{floor: a, area: *area, count: 5, rate: 1, goal: [~15, ~5]}]\n"
    "guidance:\n"
    "- {floor: a, stroke: [[~1, ~1], [~9, ~2]], width: 3}\n"
    "- {floor: a, lanes: [[~1, ~1], [~9, ~1]], area: *area}\n"
    "- {floor: a, vortex: [~5, ~5]}\n"
    "- {floor: a, uniform: [1, 2]}\n"
    "measure: {lines: [{floor: a, line: [[~10, 0], [~10, ~10]]}], areas: [{floor: a, area: "
    "*area}]}\n";

// The text with its coordinates in other units. It lasts until the next call.
static const char *drawn_in(const char *text, double per_metre) {
    static char drawn[4096];
    char *out = drawn;
    for (char *at = (char *)text; *at;) {
        if (*at == '~') {
            out += sprintf(out, "%.12g", strtod(at + 1, &at) * per_metre);
        } else {
            *out++ = *at++;
        }
    }
    *out = '\0';
    return drawn;
}

static void typed_places_are_the_same_in_any_unit(void **state) {
    (void)state;
    json_t *metres = json_incref(LOAD(drawn_in(EVERYTHING, 1))->echo);
    assert_true(
        json_equal(metres, LOAD(drawn_in(EVERYTHING, 100), "units=cm", "file_units=m")->echo));
    assert_true(
        json_equal(metres, LOAD(drawn_in(EVERYTHING, 1000), "units=mm", "file_units=m")->echo));
    json_decref(metres);
}

static void files_are_scaled_as_they_are_read(void **state) {
    (void)state;
    write_text("plan.wkt", "POLYGON Z ((0 0 7, 12000 0 7, 12000 9000 7, 0 9000 7, 0 0 7))");
    write_text("post.geojson", "{\"type\": \"Polygon\", \"coordinates\": [[[5000, 5000], [6000, "
                               "5000], [6000, 7000]]]}");
    write_text("hill.asc", "ncols 2 nrows 2 xllcenter 0 yllcenter 0 cellsize 10000\n0 2\n0 2\n");
    write_text("seats (1).txt",
               "x [mm],y,goal_x,goal_y,radius\n1500,2250,9000,1000,0.2\n3000,3000\n");
    write_text("flow.csv", "x,y,dx,dy\n4000,3000,0.5,0\n");
    const char *yaml =
        "floors: [{walkable: plan.wkt, obstacles: post.geojson, height: {values: hill.asc}}]\n"
        "exits: [{line: [[0, ~1], [0, ~2]]}]\ngroups: [{positions: seats (1).txt}]\n"
        "guidance: [{flow: flow.csv}]\n";
    const Scenario *s = NULL;
    for (int round = 0; round < 3; round++) {
        char *echo = round == 2 ? json_dumps(s->echo, 0) : NULL;
        s = round == 0   ? LOAD(drawn_in(yaml, 1), "file_units=mm")
            : round == 1 ? LOAD(drawn_in(yaml, 1000), "units=mm")
                         : LOAD(echo);
        free(echo);
        const Position *first = s->groups->positions;
        assert_near(s->floors->walkable.area, 107, 1e-9);
        assert_at(s, s->exits->line.b, 0, 2);
        assert_at(s, (Point){first->x, first->y}, 1.5, 2.25);
        assert_at(s, (Point){first->goal_x, first->goal_y}, 9, 1);
        assert_near(first->radius, 0.2, 1e-7);
        assert_near(elevation_at(s->floors, (Point){first->x, first->y}), 0.3, 1e-6);
        assert_at(s, *s->guidance.guides->points, 4, 3);
        assert_near(s->guidance.guides->vectors->x, 0.5, 0);
    }
    write_text("seats (1).txt", "x;y\n1.500;2.250\n");
    REFUSED("seats (1).txt:2: *decimals or thousands", drawn_in(yaml, 1), "file_units=mm",
            "floors.floor-1.obstacles=[]");
}

// A room with a door in its west wall, and people who are `placed` in its middle.
static const char *room(double width, double depth, double door, const char *placed) {
    static char yaml[512];
    snprintf(yaml, sizeof yaml,
             "floors: [{walkable: {box: [0, 0, ~%g, ~%g]}}]\nexits: [{line: [[0, 0], [0, ~%g]]}]\n"
             "groups: [{area: {box: [~0.5, ~0.5, ~%g, ~%g]}, %s}]\n",
             width, depth, door, width - 0.5, depth - 0.5, placed);
    return yaml;
}

static void rooms_in_small_units_get_a_question(void **state) {
    (void)state;
    REFUSED("s.yaml:1: the site measures 6000 m by 4000 m, with no exit or link narrower than 900 "
            "m; is it drawn in millimetres, and 6 m by 4 m? Then add 'units: mm'*'units: m'",
            drawn_in(room(6, 4, 0.9, "count: 20"), 1000));
    REFUSED("s.yaml:1: *millimetres", drawn_in(room(6, 4, 0.9, "density: 2"), 1000));
    REFUSED("s.yaml:1: *limit is 8000 m*millimetres, and 30 m by 20 m?",
            drawn_in(room(30, 20, 2, "count: 20"), 1000));
    REFUSED("*m² for each person*millimetres",
            "floors: [{walkable: {box: [0, 0, 6000, 4000]}}]\n"
            "groups: [{positions: [[1000, 1000], [1500, 1000]], goal: [5000, 3000]}]");
    for (int round = 0; round < 60; round++) {
        double depth = round % 2 ? draw(2.5, 8) : draw(2.5, 40);
        double width = round % 2 ? draw(3, 8) : draw(3, 70);
        double door = draw(0.6, fmin(0.8 * fmin(width, depth), 3.9));
        const char *yaml = room(width, depth, door, "count: 12");
        double area = LOAD(drawn_in(yaml, 1))->floors->walkable.area;
        double per_metre = round % 2 ? 1000 : 100;
        REFUSED(round % 2 ? "*'units: mm'" : "*'units: cm'", drawn_in(yaml, per_metre));
        assert_near(LOAD(drawn_in(yaml, per_metre), round % 2 ? "units=mm" : "units=cm")
                        ->floors->walkable.area,
                    area, 1e-3);
        assert_near(LOAD(drawn_in(yaml, per_metre), "units=m")->floors->walkable.area /
                        (per_metre * per_metre),
                    area, 1e-3);
    }
}

static void one_file_in_millimetres_gets_a_question(void **state) {
    (void)state;
    write_text("plan.wkt", "POLYGON ((0 0, 7000 0, 7000 6000, 0 6000, 0 0))");
    REFUSED("s.yaml:1: *one tiny part*millimetres*'file_units: mm'", ROOM,
            "floors.ground.walkable=plan.wkt", "exits.east.line=[[0, 1], [0, 2]]");
    write_text("post.wkt", "POLYGON ((7000 7000, 7400 7000, 7400 7400, 7000 7000))");
    REFUSED("*obstacles*all miss the floor*millimetres", ROOM, "floors.ground.obstacles=post.wkt");
    assert_non_null(LOAD(ROOM, "floors.ground.obstacles=post.wkt", "units=m"));
    assert_non_null(LOAD(ROOM, "floors.ground.obstacles={box: [20, 20, 30, 30]}"));
}

static void true_large_sites_get_none(void **state) {
    (void)state;
    const struct {
        double width, depth, door;
        const char *placed;
    } SITES[] = {
        {6000, 4000, 4, "count: 20"},         // a door
        {6000, 4000, 1000, "count: 1000000"}, // a crowd
        {6000, 20, 20, "count: 1"},           // a street
        {790, 790, 790, "density: 1.6"},      // a full square
        {800, 800, 100, "density: 1.6"},      // and one with a wide way out
        {400, 300, 300, "count: 10"},         // a field that is open on one side
    };
    for (size_t i = 0; i < sizeof SITES / sizeof *SITES; i++) {
        const char *yaml = room(SITES[i].width, SITES[i].depth, SITES[i].door, SITES[i].placed);
        assert_near(LOAD(drawn_in(yaml, 1))->floors->walkable.area, SITES[i].width * SITES[i].depth,
                    1e-3);
    }
    assert_non_null(LOAD("floors: [{walkable: {box: [0, 0, 7000, 7000]}}]\n"
                         "groups: [{positions: [[6900, 6900]], goal: [6950, 6900]}]"));
}

static void degrees_and_stretched_metres_are_refused(void **state) {
    (void)state;
    write_text("site.geojson", "{\"type\": \"Polygon\", \"coordinates\": [[[6.41, 5.9], [6.412, "
                               "5.9], [6.412, 5.901]]]}");
    const char *pattern = "site.geojson: *longitude and latitude*'throng-import PLAN -o DIR'";
    REFUSED(pattern, ROOM, "floors.ground.walkable=site.geojson");
    REFUSED(pattern, ROOM, "floors.ground.obstacles=site.geojson", "units=m");
    REFUSED(pattern, ROOM, "groups.fans.area=site.geojson");
    REFUSED("*longitude and latitude*throng-import", ROOM,
            "floors.ground.walkable=SRID=4326;POLYGON ((15 78, 15.3 78, 15.3 78.05, 15 78))");
    assert_non_null(LOAD(ROOM,
                         "floors.ground.walkable=SRID=4326;POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))",
                         "floors.ground.obstacles=POLYGON ((7 7, 7.05 7, 7.05 7.05, 7 7))"));
    // 60° north, where the map is twice the size of the ground.
    write_text("web.geojson",
               "{\"type\": \"Polygon\", \"crs\": {\"properties\": {\"name\": "
               "\"urn:ogc:def:crs:EPSG::3857\"}}, \"coordinates\": [[[0, 8399738], [9, 8399738], "
               "[9, 8399747]]]}");
    const char *yaml = "floors: [{walkable: web.geojson}]\nexits: [{area: web.geojson}]\n"
                       "groups: [{area: web.geojson, count: 1}]";
    REFUSED("web.geojson: *Web Mercator*2.00 times too long", yaml);
    assert_non_null(LOAD(yaml, "units=m"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(typed_places_are_the_same_in_any_unit),
        cmocka_unit_test(files_are_scaled_as_they_are_read),
        cmocka_unit_test(rooms_in_small_units_get_a_question),
        cmocka_unit_test(one_file_in_millimetres_gets_a_question),
        cmocka_unit_test(true_large_sites_get_none),
        cmocka_unit_test(degrees_and_stretched_metres_are_refused),
    };
    return RUN_TESTS(tests);
}
