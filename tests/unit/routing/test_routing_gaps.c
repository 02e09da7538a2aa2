// Which narrow openings are found in a floor's shape.
#include "../scenario/support.h"

#include "routing/choice/bottlenecks.h"

#define HALL(obstacles)                                                         \
    "floors: [{walkable: {box: [0, 0, 30, 20]}, obstacles: [" obstacles "]}]\n" \
    "exits: [{line: [[30, 8], [30, 12]]}]\n"                                    \
    "groups: [{positions: [[0.5, 0.25]]}]\n"

// Expects gaps of these widths, from the narrowest.
static void assert_gaps(const Scenario *scenario, int count, const double *widths) {
    Bottlenecks all = list_bottlenecks(scenario, true);
    const Bottleneck *gaps = all.items + counter_count(scenario) + 1;
    assert_int_equal(all.items + all.count - gaps, count);
    for (int g = 0; g < count; g++) {
        assert_near(edge_size(gaps[g].line), widths[g], 0.02);
    }
    free(all.items);
}

#define TWO_DOORWAYS HALL("{box: [10, 1, 10.2, 9]}, {box: [10, 11, 10.2, 20]}")

static void finds_each_doorway_once_also_in_a_corner(void **state) {
    (void)state;
    assert_gaps(LOAD(TWO_DOORWAYS), 2, (double[]){1, 2});
}

static void leaves_out_what_a_door_names(void **state) {
    (void)state;
    assert_gaps(LOAD(TWO_DOORWAYS "doors: [{line: [[10.1, 9], [10.1, 11]]}]"), 1, (double[]){1});
}

static void finds_both_mouths_of_a_long_corridor(void **state) {
    (void)state;
    assert_gaps(LOAD(HALL("{box: [8, 0, 22, 9]}, {box: [8, 10.5, 22, 20]}")), 2,
                (double[]){1.5, 1.5});
}

static void ignores_a_lone_pillar_but_not_a_row_of_them(void **state) {
    (void)state;
    assert_gaps(LOAD(HALL("{box: [10, 1, 11, 2]}")), 0, NULL);
    assert_gaps(
        LOAD(HALL("{box: [10, 0, 11, 8]}, {box: [10, 9, 11, 10]}, {box: [10, 12, 11, 20]}")), 2,
        (double[]){1, 2});
}

static void ignores_seat_rows(void **state) {
    (void)state;
    assert_gaps(
        LOAD(HALL("{box: [9, 8, 21, 8.1]}, {box: [9, 8.8, 21, 8.9]}, {box: [9, 9.4, 21, 9.7]}")), 0,
        NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_each_doorway_once_also_in_a_corner),
        cmocka_unit_test(leaves_out_what_a_door_names),
        cmocka_unit_test(finds_both_mouths_of_a_long_corridor),
        cmocka_unit_test(ignores_a_lone_pillar_but_not_a_row_of_them),
        cmocka_unit_test(ignores_seat_rows),
    };
    return RUN_TESTS(tests);
}
