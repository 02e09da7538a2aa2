#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "scenario/geometry/locator.h"
#include "scenario/geometry/ring_index.h"
#include "sim/catalogue.h"
#include "support.h"

#define LISTED FLOOR EXIT "groups: [{name: fans, positions: p.csv}]\n"

static void assert_two_people(void) {
    const Scenario *s = LOAD(LISTED);
    const Position *people = s->groups[0].positions;
    assert_int_equal(s->people, 2);
    assert_at(s, (Point){people[0].x, people[0].y}, 1.5, 2);
    assert_at(s, (Point){people[1].x, people[1].y}, 3, 4.25);
    assert_true(people[0].speed == 1.25F && isnan(people[1].speed) && isnan(people[0].goal_x));
}

static void tables_read_the_same_however_they_were_saved(void **state) {
    (void)state;
    static const char *const FILES[] = {
        "x,y,speed\n1.5,2,1.25\n3,4.25,\n",
        "\xef\xbb\xbfX, Y, Speed\r\n1.5, 2, 1.25\r\n\r\n,,\r\n3, 4.25\r\n\x1a",
        "sep=;\rSeats by x and y;;\r\rx;y;speed;\r1,5;2;1,25;\r3;4,25;;",
        "\"speed\",\"y\",\"x\"\n\"1,25\",\"2\",\"1,5\"\n\"\",\"4,25\",\"3\"\n",
        "# x\ty\tspeed\n1.5e0\t2\t1.25\n# gone\n#7\t7\n3\t4.25\t\n",
        "x;y;speed\n1.500;2.000;1.250\n3.000;4.250;\n",
        "Pl\xe4tze\r\nX [m];Y (m);Speed [m/s]\r\n1,5;2;1,25\r\n# T\xfcr\r\n3;4,25\r\n",
    };
    for (size_t i = 0; i < sizeof FILES / sizeof *FILES; i++) {
        write_text("p.csv", FILES[i]);
        assert_two_people();
    }
    for (int big_endian = 0; big_endian < 2; big_endian++) {
        char wide[100] = {big_endian ? '\xfe' : '\xff', big_endian ? '\xff' : '\xfe'};
        size_t length = strlen(FILES[0]);
        for (size_t i = 0; i < length; i++) {
            wide[2 + 2 * i + (size_t)big_endian] = FILES[0][i];
        }
        write_bytes("p.csv", wide, 2 + 2 * length);
        assert_two_people();
    }
}

static void a_character_may_straddle_the_read_buffer(void **state) {
    (void)state;
    for (int shift = 0; shift < 3; shift++) {
        FILE *file = fopen("p.csv", "w");
        assert_non_null(file);
        fprintf(file, "x,y,speed\n1.5,2,1.25\n# %*s", shift, "");
        for (int i = 0; i < 50000; i++) {
            fputs("\xe2\x82\xac", file);
        }
        fputs("\n3,4.25\n", file);
        fclose(file);
        assert_two_people();
    }
}

static void bad_rows_are_named(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"1,2\n3,4\nx,y\n5,5\n", "p.csv:1: there is no header"},
        {"x,y\n", "p.csv:1: there are no rows"},
        {"x,y,sped\n1,2,1\n", "p.csv:1: unknown column 'sped'*'speed'"},
        {"x,y,X\n1,2,1\n", "p.csv:1: *repeated"},
        {"x,y,goal_x\n1,2,1\n", "p.csv:1: *'goal_y' is missing"},
        {",x,y\n0,1,2\n", "p.csv:2: *no heading"},
        {"x,y\n1,2\n1,5,2,5\n", "p.csv:3: *more values"},
        {"x y speed delay\n1 2 3\n", "p.csv:2: *fewer values"},
        {"x,y\n1,2\n\n#N/A,3\n", "p.csv:4: x must be a finite number"},
        {"x,y\n1,nan\n", "p.csv:2: y must be a finite number"},
        {"x,y\n1,\n", "p.csv:2: y is missing"},
        {"x;y\n1,5;2\n3.5;2\n", "p.csv:3: *one decimal mark"},
        {"x;y;delay\n1;2;1.500\n", "p.csv:2: *decimals or thousands"},
        {"x,y,radius\n1,2,16\n", "p.csv:2: radius is 16"},
        {"x,y\n1,2\n\x96"
         "3,4\n",
         "p.csv:3: x must be a finite number"},
        {"x,y\n1,2\n3,4\xc3", "p.csv:3: y must be a finite number"},
        {"x [mm],y [mm]\n1,2\n", "p.csv:1: the column 'x [mm]' would be read in m*'file_units'"},
        {"x,y,delay (min)\n1,2,3\n", "p.csv:1: the column 'delay (min)' would be read in s"},
        {"PK\x03\x04", "p.csv:1: this is not plain text but a workbook*CSV"},
        {"x,y\n1,2\n11,2\n", "p.csv:3: *(11, 2) is off floor 'ground'"},
        {"x,y\n0.01,2\n", "p.csv:2: *in a wall"},
        {"x,y,goal_x,goal_y\n1,2,12,2\n", "p.csv:2: *goal (12, 2) is off floor"},
        {"x,y,goal_x,goal_y\n10,5,2,2\n", "p.csv:2: *in a wall"},
        {"x,y\n2,2\n3,3\n2,2\n", "p.csv:4: *(p.csv:2) and *(p.csv:4) are on the same spot"},
        {"x,y\n2,2\n2.000000001,2\n", "p.csv:3: *same spot"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        write_text("p.csv", CASES[i][0]);
        REFUSED(CASES[i][1], LISTED);
    }
}

static void goals_replace_exits(void **state) {
    (void)state;
    const char *yaml = FLOOR "groups: [{name: fans, positions: p.csv}]";
    write_text("p.csv", "x,y,Goal X,goal-y,radius\n1,2,10,2,0.3\n2,2,8,8,0.12\n");
    const Scenario *s = LOAD(yaml);
    assert_false(s->groups[0].needs_route);
    assert_true(s->min_radius == 0.12F && s->max_radius == 0.3F);
    assert_at(s, (Point){s->groups[0].positions->goal_x, s->groups[0].positions->goal_y}, 10, 2);
    REFUSED("p.csv:2: *not connected", yaml, "floors.ground.obstacles={box: [5, 0, 6, 10]}");
    write_text("p.csv", "x,y,goal_x,goal_y\n1,2,9,2\n2,2,,\n");
    REFUSED("s.yaml:2: *p.csv:3 has nowhere to go", yaml);
    REFUSED("s.yaml:2: group 'fans': *nowhere to go", FLOOR GROUP);
}

static void people_may_stand_in_a_door(void **state) {
    (void)state;
    assert_int_equal(LOAD(ROOM, "groups.fans.positions=[[10, 5], [9.99, 4.5], [0.02, 1]]")->people,
                     3);
}

static void paths_are_relative_to_the_scenario(void **state) {
    (void)state;
    assert_int_equal(mkdir("study", 0700), 0);
    assert_int_equal(mkdir("study/data", 0700), 0);
    write_text("study/data/q.csv", "x,y\n1,1\n");
    write_text("study/hall.v2.yaml", FLOOR EXIT "groups: [{positions: data\\q.csv}]");
    Error error = {0};
    Scenario *s = scenario_load(&CATALOGUE, "study/hall.v2.yaml", NULL, 0, &error);
    assert_non_null(s);
    assert_string_equal(s->groups[0].positions_file, "study/data/q.csv");
    assert_string_equal(s->name, "hall.v2");
    scenario_free(s);
    REFUSED("*cannot read 'study': it is not an ordinary file", ROOM,
            "groups.fans.positions=study");
}

static void counts_are_bounded(void **state) {
    (void)state;
    REFUSED("*1000 people do not fit into 16 m²", ROOM, "groups.fans.count=1000");
    REFUSED("*1000000000000 people, and the limit is 2147483646", ROOM, "groups.fans.count=1e12");
    REFUSED("s.yaml:3: there is nobody", ROOM, "groups.fans.count=0");
    REFUSED("*not both", ROOM, "groups.fans={area: {box: [1, 1, 2, 2]}, count: 1, density: 1}");
    REFUSED("*cannot go with 'positions'", ROOM, "groups.fans={positions: [[1, 1]], count: 1}");
    const Scenario *s = LOAD(ROOM, "groups=[{area: {box: [1, 1, 2, 2]}, count: 0}, {area: {box: "
                                   "[8, 8, 12, 12]}, density: 2.4}]");
    assert_true(s->people == 10 && s->groups[1].first_id == 1 && !s->groups[0].needs_route);
}

static void people_on_one_spot_are_found_as_by_all_pairs(void **state) {
    (void)state;
    enum { PEOPLE = 40 };
    int refusals = 0;
    for (int round = 0; round < 100; round++) {
        Point places[PEOPLE];
        bool twins = false;
        FILE *files[] = {fopen("a.csv", "w"), fopen("b.csv", "w")};
        for (int i = 0; i < PEOPLE; i++) {
            // On a 3 mm lattice no distance is within rounding of the limit.
            places[i] = (Point){4.7 + 0.003 * (int)draw(0, 200), 4.7 + 0.003 * (int)draw(0, 200)};
            fprintf(files[i % 2], "%s%.3f,%.3f\n", i < 2 ? "x,y\n" : "", places[i].x, places[i].y);
            for (int j = 0; j < i; j++) {
                twins =
                    twins || hypot(places[i].x - places[j].x, places[i].y - places[j].y) <= 0.01;
            }
        }
        fclose(files[0]);
        fclose(files[1]);
        const char *yaml =
            FLOOR EXIT "groups: [{positions: a.csv}, {positions: []}, {positions: b.csv}]";
        if (twins) {
            REFUSED("*same spot", yaml);
        } else {
            assert_int_equal(LOAD(yaml)->people, PEOPLE);
        }
        refusals += twins;
    }
    assert_in_range(refusals, 20, 80);
}

// A 10 x 10 floor less triangles on a half-metre lattice, which touch in every awkward way.
static const GEOSGeometry *random_floor(Geos *geos) {
    const GEOSGeometry *floor = geometry_from_wkt(geos, "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))");
    for (int i = 0; i < 30; i++) {
        Point a = {(int)draw(-2, 20) / 2.0, (int)draw(-2, 20) / 2.0};
        Point corners[] = {a,
                           {a.x + (int)draw(1, 9) / 2.0, a.y - (int)draw(0, 3) / 2.0},
                           {a.x + (int)draw(0, 3) / 2.0, a.y + (int)draw(1, 9) / 2.0},
                           a};
        floor = geometry_difference(geos, floor,
                                    geometry_from_rings(geos, &(Points){corners, 4, 4}, 1));
    }
    return floor;
}

static void compare_with_geos(Geos *geos, const GEOSGeometry *floor, const GEOSGeometry *outline,
                              Location found, Point p) {
    GEOSGeometry *point = GEOSGeom_createPointFromXY_r(geos->context, p.x, p.y);
    double distance = 0;
    GEOSDistance_r(geos->context, outline, point, &distance);
    assert_near(fmin(found.clearance, SCENARIO_SNAP), fmin(distance, SCENARIO_SNAP), 1e-9);
    if (distance > 2 * GEOMETRY_GRID) {
        assert_int_equal(found.inside, GEOSContains_r(geos->context, floor, point));
        assert_true(!found.inside ||
                    GEOSContains_r(geos->context,
                                   GEOSGetGeometryN_r(geos->context, floor, found.part), point));
    }
    GEOSGeom_destroy_r(geos->context, point);
}

static void the_locator_agrees_with_geos(void **state) {
    (void)state;
    for (int round = 0; round < 8; round++) {
        Geos geos;
        Pool pool = {0};
        geos_start(&geos);
        const GEOSGeometry *floor = random_floor(&geos);
        GEOSGeometry *outline = GEOSBoundary_r(geos.context, floor);
        const Locator *locator =
            locator_new(geometry_shape(&geos, floor, (Point){0, 0}, EVERY_VERTEX, &pool), &pool);
        for (int i = 0; i < 400; i++) {
            // Half of the points are level with vertices.
            Point p = {draw(-1, 11), i % 2 ? draw(-1, 11) : (int)draw(0, 21) / 2.0};
            compare_with_geos(&geos, floor, outline, locator_find(locator, p), p);
        }
        GEOSGeom_destroy_r(geos.context, outline);
        pool_release(&pool);
        geos_finish(&geos);
    }
}

static void a_cut_by_the_index_is_that_by_the_whole_floor(void **state) {
    (void)state;
    int cuts_with_corners = 0;
    for (int round = 0; round < 8; round++) {
        Geos geos;
        Pool pool = {0};
        geos_start(&geos);
        const GEOSGeometry *floor = random_floor(&geos);
        RingIndex *index = ring_index_new(&geos, floor);
        for (int i = 0; i < 40; i++) {
            // Half of the areas start on vertices.
            double x = i % 2 ? draw(-2, 10) : (int)draw(0, 21) / 2.0;
            double y = i % 2 ? draw(-2, 10) : (int)draw(0, 21) / 2.0;
            GEOSGeometry *area = GEOSGeom_createRectangle_r(geos.context, x, y, x + 2, y + 1.5);
            const GEOSGeometry *cuts[] = {ring_index_cut(&geos, index, area),
                                          geometry_intersection(&geos, area, floor)};
            Shape near = geometry_shape(&geos, cuts[0], (Point){0, 0}, CORNERS_ONLY, &pool);
            Shape whole = geometry_shape(&geos, cuts[1], (Point){0, 0}, CORNERS_ONLY, &pool);
            assert_int_equal(near.edge_count, whole.edge_count);
            assert_memory_equal(near.edges, whole.edges, whole.edge_count * sizeof *whole.edges);
            cuts_with_corners += whole.edge_count > 4;
            GEOSGeom_destroy_r(geos.context, area);
        }
        ring_index_free(&geos, index);
        pool_release(&pool);
        geos_finish(&geos);
    }
    assert_true(cuts_with_corners > 50);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_read_the_same_however_they_were_saved),
        cmocka_unit_test(a_character_may_straddle_the_read_buffer),
        cmocka_unit_test(bad_rows_are_named),
        cmocka_unit_test(goals_replace_exits),
        cmocka_unit_test(people_may_stand_in_a_door),
        cmocka_unit_test(paths_are_relative_to_the_scenario),
        cmocka_unit_test(counts_are_bounded),
        cmocka_unit_test(people_on_one_spot_are_found_as_by_all_pairs),
        cmocka_unit_test(the_locator_agrees_with_geos),
        cmocka_unit_test(a_cut_by_the_index_is_that_by_the_whole_floor),
    };
    return RUN_TESTS(tests);
}
