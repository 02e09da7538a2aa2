// Slips in the items of a study, which the loader refuses with the line and the cause.
#include "support.h"

#define EXIT_WITH(keys) FLOOR GROUP "exits: [{line: [[10, 4], [10, 6]], " keys "}]"
#define GROUP_WITH(keys) FLOOR EXIT "groups: [{area: {box: [1, 1, 5, 5]}, count: 20, " keys "}]"
#define SOURCE_WITH(keys) ROOM "sources: [{area: {box: [1, 1, 3, 3]}, " keys "}]"
#define STAIR_WITH(keys) ROOM "stairs: [{" keys "}]"
#define ENDS "bottom: [4, 1, 0], top: [8, 1, 2]"

static void slips_in_the_controls_of_an_exit(void **state) {
    (void)state;
    REFUSED("s.yaml:3: *shut from 30 s until 5 s", EXIT_WITH("shut: [30, 5]"));
    REFUSED("s.yaml:3: *shut already", EXIT_WITH("shut: [[0, 10], [5, 20]]"));
    REFUSED("s.yaml:3: *shut already", EXIT_WITH("shut: [1, 2, 3]"));
    REFUSED("s.yaml:3: *'shut' must be", EXIT_WITH("shut: {from: 3}"));
    REFUSED("s.yaml:3: *'max_flow' is 0", EXIT_WITH("max_flow: 0"));
    REFUSED("s.yaml:3: *it belongs", EXIT_WITH("one_way: true"));
}

static void slips_in_a_group(void **state) {
    (void)state;
    REFUSED("s.yaml:3: *add up to 0.9", GROUP_WITH("profiles: {adult: 0.5, over-50: 0.4}"));
    REFUSED("s.yaml:3: *did you mean 'over-50'", GROUP_WITH("profiles: {over-60: 1}"));
    REFUSED("s.yaml:3: *set it in a profile", GROUP_WITH("profiles: adult, speed: 1"));
    REFUSED("s.yaml:3: *a share is -1", GROUP_WITH("exits: {east: -1}"));
    REFUSED("s.yaml:3: *above the typical speed", GROUP_WITH("stair_up: 2"));
    REFUSED("s.yaml:3: *no waypoint named 'bar'",
            GROUP_WITH("route: [bar]") "\nwaypoints: [{name: door, point: [8, 3]}]");
    REFUSED("s.yaml:3: *'cuont'*did you mean 'count'", GROUP_WITH("cuont: 20"));
    REFUSED("s.yaml:3: *'count' is repeated", GROUP_WITH("count: 30"));
    REFUSED("s.yaml:3: *'seed'*top level", GROUP_WITH("seed: 2"));
}

static void slips_in_listed_people(void **state) {
    (void)state;
    REFUSED("s.yaml:3: *same spot", FLOOR EXIT "groups: [{positions: [[2, 2], [2.000000001, 2]]}]");
    REFUSED("s.yaml:2: *goal_x",
            FLOOR "groups: [{positions: [[1, 1]], goal: [5, 5], roadmap: true}]");
    write_text("p.csv", "x,y,goal_x,goal_y\n1,1,5,5\n");
    REFUSED("s.yaml:3: *guidance is for routes",
            FLOOR "groups: [{name: own, positions: p.csv}]\n"
                  "guidance: [{uniform: [1, 0], groups: [own]}]");
}

static void slips_in_the_place_of_an_exit(void **state) {
    (void)state;
    REFUSED("s.yaml:3: exit 'east'*(12, 2)",
            FLOOR GROUP "exits: [{name: east, line: [[12, 2], [12, 4]]}]");
    REFUSED("s.yaml:3: exit 'east'*empty",
            FLOOR GROUP "exits: [{name: east, area: POLYGON EMPTY}]");
    REFUSED("s.yaml:3: exit 'east'*obstacle",
            FLOOR GROUP "exits: [{name: east, area: {box: [7, 7, 8, 8]}}]",
            "floors.ground.obstacles={box: [6, 6, 9, 9]}");
}

static void slips_in_a_source(void **state) {
    (void)state;
    REFUSED("s.yaml:4: *give two of", SOURCE_WITH("rate: 1"));
    REFUSED("s.yaml:4: *give two of", SOURCE_WITH("rate: 1, count: 5, end: 9"));
    REFUSED("s.yaml:4: *ends at 3 s", SOURCE_WITH("count: 5, begin: 9, end: 3"));
    REFUSED("s.yaml:4: *cannot go with 'times'", SOURCE_WITH("count: 5, rate: 1, times: 4"));
    REFUSED("s.yaml:4: *the limit is", SOURCE_WITH("rate: 1e6, end: 1e6"));
    REFUSED("s.yaml:4: *a group has this name", SOURCE_WITH("count: 5, rate: 1, name: fans"));
}

static void slips_in_a_stair(void **state) {
    (void)state;
    REFUSED("s.yaml:4: *swap them", STAIR_WITH("bottom: [4, 1, 0], top: [8, 1, -2]"));
    REFUSED("s.yaml:4: *no steeper", STAIR_WITH("bottom: [4, 1, 0], top: [4, 1, 3]"));
    REFUSED("s.yaml:4: *[x, y, elevation]", STAIR_WITH("bottom: [4, 1, 0], top: [8, 1]"));
    REFUSED("s.yaml:4: *stair, ramp, escalator", STAIR_WITH(ENDS ", kind: lift"));
    REFUSED("s.yaml:4: *runs one way", STAIR_WITH(ENDS ", kind: escalator"));
    REFUSED("s.yaml:4: *misses its area", STAIR_WITH("bottom: [40, 1, 0], top: [48, 1, 2]"));
}

static void settings_under_which_the_implicit_model_would_allow_overlaps(void **state) {
    (void)state;
    const char *two =
        FLOOR EXIT "model: implicit\n"
                   "groups: [{positions: [[1, 1]]}, {name: other, positions: [[8, 1]]}]";
    REFUSED("*range", two, "model.range=1", "time.step=1");
    REFUSED("*memory", two, "power_law.memory=9");
    REFUSED("*did you mean 'strength'", two, "power_law.strenght=1");
    REFUSED("*solves for everyone at once", two, "groups.other.model=orca");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slips_in_the_controls_of_an_exit),
        cmocka_unit_test(slips_in_a_group),
        cmocka_unit_test(slips_in_listed_people),
        cmocka_unit_test(slips_in_the_place_of_an_exit),
        cmocka_unit_test(slips_in_a_source),
        cmocka_unit_test(slips_in_a_stair),
        cmocka_unit_test(settings_under_which_the_implicit_model_would_allow_overlaps),
    };
    return RUN_TESTS(tests);
}
