// The keys of lookahead and the potential, and of what changes a floor: heights, gates and movers.
#include "scenario/catalogue.h"
#include "support.h"

static void routing_and_the_model_have_defaults_of_their_own(void **state) {
    (void)state;
    assert_near(LOAD(ROOM "model: continuum")->potential.interval, 0.5, 0);
    assert_near(LOAD(ROOM "routing: potential")->potential.interval, 4, 0);
    assert_near(LOAD(ROOM "routing: potential", "potential.interval=9")->potential.interval, 9, 0);
    const Scenario *scenario = LOAD(ROOM "model: hybrid", "groups.fans.model=orca");
    assert_string_equal(group_model(scenario, scenario->groups)->name, "orca");
    scenario = LOAD(ROOM "model: hybrid");
    assert_string_equal(group_model(scenario, scenario->groups)->name, "hybrid");
}

static void planning_is_checked_even_where_it_is_not_used(void **state) {
    (void)state;
    REFUSED("s.yaml:4: *'levels'*0 to 8", ROOM "lookahead: {levels: 9}");
    REFUSED("s.yaml:4: *did you mean 'spread'?", ROOM "potential: {sprea: 1}");
    REFUSED("s.yaml:4: *'blend_density'", ROOM "lookahead: {blend_density: [4, 2]}");
    REFUSED("s.yaml:4: *cost nothing", ROOM "potential: {length_weight: 0, time_weight: 0}");
    REFUSED("s.yaml:4: *lookahead reaches*lower", ROOM "lookahead: {levels: 8}", "model=hybrid");
    REFUSED("s.yaml:4: *too small for potential.spread", ROOM "grid: {tile: 4}", "model=continuum",
            "potential.spread=5");
}

#define GATE "gates: [{name: g, area: {box: [5, 0, 6, 10]}, period: 10, open: [2, 5]}]\n"

static void gates_open_for_part_of_their_period(void **state) {
    (void)state;
    const Gate *line = LOAD(ROOM GATE)->gates;
    assert_true(line->period == 10 && line->opens == 2 && line->closes == 5);
    REFUSED("*open for 12 s", ROOM GATE, "gates.g.open=[1, 13]");
    REFUSED("*open for 0.01 s", ROOM GATE, "gates.g.open=[1, 1.01]");
    REFUSED("s.yaml:4: *'period'", ROOM "gates: [{area: {box: [5, 0, 6, 10]}, open: [2, 5]}]");
}

#define MOVER "movers: [{name: car, path: [[2, 0, 0], [4, 8, 0], [8, 8, 2]]}]\n"

static void a_path_is_straight_between_its_stops(void **state) {
    (void)state;
    const Scenario *scenario = LOAD(ROOM MOVER);
    assert_at(scenario, path_at(&scenario->movers->path, 0).point, 0, 0);
    assert_at(scenario, path_at(&scenario->movers->path, 3).point, 4, 0);
    assert_at(scenario, path_at(&scenario->movers->path, 11).point, 8, 2);
    assert_near(path_at(&scenario->movers->path, 5).velocity.y, 0.5, 1e-12);
    scenario = LOAD(ROOM MOVER, "movers.car.repeat=true");
    assert_at(scenario, path_at(&scenario->movers->path, 11).point, 4, 0);
    REFUSED("*at 1 s comes before 2 s", ROOM MOVER, "movers.car.path=[[2, 0, 0], [1, 1, 1]]");
    REFUSED("*a stop [time, x, y]", ROOM MOVER, "movers.car.path=[[2, 0]]");
    REFUSED("*'goal'", ROOM, "groups.fans.goal=[8, 8]", "groups.fans.exits=[east]");
}

static double height_of(const Scenario *scenario, double x, double y) {
    return height_at(&scenario->floors->height,
                     (Point){x - scenario->origin.x, y - scenario->origin.y});
}

static void heights_are_bilinear_with_north_first(void **state) {
    (void)state;
    const Scenario *scenario =
        LOAD(ROOM, "floors.ground.height={box: [0, 0, 8, 8], values: [[4, 8], [0, 0]]}");
    assert_near(height_of(scenario, 0, 8), 4, 1e-9);
    assert_near(height_of(scenario, 4, 2), 1.5, 1e-9);
    assert_near(height_of(scenario, 10, 10), 8, 1e-9);
    REFUSED("*list of 2 heights", ROOM,
            "floors.ground.height={box: [0, 0, 8, 8], values: [[4, 8], [0]]}");
    REFUSED("*miss the floor", ROOM,
            "floors.ground.height={box: [50, 0, 58, 8], values: [[4, 8], [0, 0]]}");
}

#define ASC "floors.ground.height={values: h.asc}"
#define HEADER "ncols 2\nnrows 2\nxllcorner -4\nyllcorner -4\ncellsize 8\n"

static void an_esri_grid_is_read_as_programs_write_it(void **state) {
    (void)state;
    const char *files[] = {
        HEADER "4 8\n0 0\n",
        ("\xEF\xBB\xBFNCOLS\t2\r\nNROWS 2\r\nXLLCENTER 0\r\nYLLCENTER 0\r\nCELLSIZE 8,0\r\n"
         "NODATA_value -9999\r\n\r\n 4,0 8 0\r\n0"),
        "ncols 2\nnrows 2\nxllcorner -4\nyllcorner -4\ndx 8\ndy 8\nNODATA_value nan\n4e0 8\n0 0\n"};
    for (size_t f = 0; f < sizeof files / sizeof *files; f++) {
        write_text("h.asc", files[f]);
        assert_near(height_of(LOAD(ROOM, ASC), 4, 2), 1.5, 1e-9);
    }
}

static void a_faulty_grid_is_refused_with_its_line(void **state) {
    (void)state;
    const char *faults[][2] = {{HEADER "4 8\n0\n", "*h.asc:*fewer than the 4"},
                               {HEADER "4 8\n0 0 1\n", "*h.asc:7: *more than the 4"},
                               {HEADER "nodata_value -9\n4 8\n-9 0\n", "*h.asc:8: *without data"},
                               {HEADER "4 8\nx 0\n", "*h.asc:7: *no height"},
                               {HEADER "ncols 2\n", "*h.asc:6: *repeated"},
                               {"ncols 1e6\nnrows 1e6\nxllcorner 0\nyllcorner 0\ncellsize 1\n",
                                "*h.asc:1: *1000000000000 heights, and the limit is 67108864"},
                               {"4 8\n0 0\n", "*h.asc:1: *needs xllcorner"}};
    for (size_t f = 0; f < sizeof faults / sizeof *faults; f++) {
        write_text("h.asc", faults[f][0]);
        REFUSED(faults[f][1], ROOM, ASC);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(routing_and_the_model_have_defaults_of_their_own),
        cmocka_unit_test(planning_is_checked_even_where_it_is_not_used),
        cmocka_unit_test(gates_open_for_part_of_their_period),
        cmocka_unit_test(a_path_is_straight_between_its_stops),
        cmocka_unit_test(heights_are_bilinear_with_north_first),
        cmocka_unit_test(an_esri_grid_is_read_as_programs_write_it),
        cmocka_unit_test(a_faulty_grid_is_refused_with_its_line),
    };
    return RUN_TESTS(tests);
}
