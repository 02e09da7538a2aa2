// The tile-parallel solve of the dynamic potential against serial fast marching and closed forms.
#include "worlds.h"

#include <stdio.h>

#include "marching.h"
#include "partition/comm/job.h"
#include "routing/potential/patch.h"
#include "routing/static/route_field.h"

// The solver leaves falls of under a tenth of a cell, and those add up along a way.
static void check_layer(int32_t layer) {
    double *expected = march_layer(sim, layer);
    int reached = 0;
    for (int32_t node = 0; node < node_count(); node++) {
        GridCell place = place_of(node);
        double exact = expected[place.tile * grid_size(&sim->world.site.site_data) + place.cell];
        double value = solved(layer, place);
        if (!(value >= exact * 0.999 - 0.002 && value <= exact * 1.005 + 0.06)) {
            fail_msg("step %d, layer %d, tile %d, cell %d: %.4f for %.4f", (int)sim->world.steps,
                     layer, place.tile, place.cell, value, exact);
        }
        reached += exact < UNREACHED;
    }
    assert_true(reached > 500);
    free(expected);
}

// The first solve starts from nothing, and the others from the one before.
static void check_run(const Scenario *scenario) {
    start(scenario);
    for (int check = 0; check < 3; check++) {
        take_steps(check == 0 ? 1 : 15);
        for (int32_t layer = 0; layer < sim->router.solver.potential.layer_count; layer++) {
            check_layer(layer);
        }
    }
    simulation_destroy(sim);
}

#define CONTINUUM "model: {name: continuum, calibration: none}\n"
#define HALL                                                                                  \
    CONTINUUM                                                                                 \
    "floors: [{name: hall, walkable: {box: [0, 0, 14, 9]}}]\n"                                \
    "exits: [{name: east, line: [[14, 4], [14, 6]]}, {name: west, line: [[0, 1], [0, 8]]}]\n" \
    "groups:\n"                                                                               \
    "  - {name: a, area: {box: [0, 0, 7, 9]}, count: 70, exits: [east]}\n"                    \
    "  - {name: b, area: {box: [7, 0, 14, 9]}, count: 70, exits: [west]}\n"

static void counterflow_at_any_size_of_tile(void **state) {
    (void)state;
    check_run(LOAD(HALL, "grid.tile=2.2", "model.range=2"));
    check_run(LOAD(HALL, "grid.tile=18", "potential.foresight=1"));
}

// Far from the exits, so that most of each solution is kept for the next.
static void a_few_people_leave_most_values_as_they_were(void **state) {
    (void)state;
    check_run(LOAD(HALL, "grid.tile=3", "groups.a.count=6", "groups.a.area={box: [0, 0, 3, 9]}",
                   "groups.b.count=0"));
}

static void random_thin_walls(void **state) {
    (void)state;
    for (int trial = 0; trial < 3; trial++) {
        char walls[1000];
        int length = snprintf(walls, sizeof walls, "floors.hall.obstacles=[");
        for (int wall = 0; wall < 4; wall++) {
            double x[] = {2 + 2.8 * wall + draw(0, 1.6), 2 + 2.8 * wall + draw(0, 1.6)};
            double y[] = {wall % 2 ? 10 : -1, draw(2, 7)};
            length += snprintf(walls + length, sizeof walls - length,
                               "[[%f, %f], [%f, %f], [%f, %f], [%f, %f]]%c", x[0], y[0], x[1], y[1],
                               x[1] + 0.01, y[1], x[0] + 0.01, y[0], wall < 3 ? ',' : ']');
        }
        check_run(LOAD(HALL, "grid.tile=4", "groups.b.count=0", walls));
    }
}

// Rows 0.5 m wide lie askew above a hall, and a stair leads down.
#define STAND                                                                         \
    CONTINUUM "grid: {tile: 3}\n"                                                     \
              "floors:\n"                                                             \
              "  - {name: hall, walkable: {box: [0, 0, 16, 6]}}\n"                    \
              "  - {name: stair, walkable: [[10, 2], [13, 2], [13.5, 4], [10, 4]]}\n" \
              "  - name: stand\n"                                                     \
              "    walkable: {box: [0, 0, 10, 7]}\n"                                  \
              "    obstacles:\n"                                                      \
              "      - [[-1, 0.5], [8, 3.5], [8, 3.8], [-1, 0.8]]\n"                  \
              "      - [[-1, 1.33], [8, 4.33], [8, 4.63], [-1, 1.63]]\n"              \
              "      - [[-1, 2.16], [8, 5.16], [8, 5.46], [-1, 2.46]]\n"              \
              "links:\n"                                                              \
              "  - {between: [hall, stair], line: [[13, 2], [13.5, 4]]}\n"            \
              "  - {between: [stand, stair], line: [[10, 2], [10, 4]]}\n"             \
              "exits: [{floor: hall, line: [[0, 2], [0, 4]]}]\n"                      \
              "groups: [{name: fans, floor: stand, area: {box: [0, 0, 10, 7]}, count: 70}]\n"

static void seat_rows_and_links(void **state) {
    (void)state;
    check_run(LOAD(STAND));
    check_run(LOAD(STAND, "model={name: orca}", "routing=potential", "potential.interval=0.5"));
}

// The two differ in their stencils, and in nothing else where the crowd costs nothing.
static void without_a_crowd_it_is_the_static_field(void **state) {
    (void)state;
    static RouteField field;
    const Scenario *scenario = LOAD(STAND, "potential.flow_density=[900, 901]");
    start(scenario);
    take_steps(1);
    route_field_solve(&field, &sim->world.site, sim->world.site.fields.items, 1);
    int reached = 0;
    for (int32_t node = 0; node < node_count(); node++) {
        double value = solved(0, place_of(node));
        assert_int_equal(value < UNREACHED, field.values[node] < UNREACHED);
        if (value < UNREACHED) {
            assert_near(value, field.values[node], 0.1 + 0.04 * value);
            reached++;
        }
    }
    assert_true(reached > 2000);
    route_field_free(&field);
    simulation_destroy(sim);
}

// A metre costs (length + (time + discomfort) / speed) over the same on open, level floor.
static void a_straight_way_costs_what_eq_4_says(void **state) {
    (void)state;
    start(
        LOAD(CONTINUUM
             "floors:\n"
             "  - walkable: {box: [0, 0, 16, 8]}\n"
             "    height: {box: [0, 0, 16, 8], values: [[0, 4], [0, 4]]}\n"
             "zones: [{area: {box: [-1, -1, 17, 9]}, speed_factor: 0.8, discomfort: 3}]\n"
             "potential: {length_weight: 2, time_weight: 5, discomfort_weight: 0.5,\n"
             "            flow_density: [900, 901]}\n"
             "exits: [{name: up, line: [[16, 0], [16, 8]]}, {name: down, line: [[0, 0], [0, 8]]}]\n"
             "groups:\n"
             "  - {positions: [[1, 1]], speed: 1.25, exits: [up]}\n"
             "  - {positions: [[2, 1]], speed: 1.25, exits: [down]}\n"));
    take_steps(1);
    for (int32_t layer = 0; layer < 2; layer++) {
        double speed = 1.25 * 0.8 * (layer == 0 ? 0.75 : 1.25); // the slope is half the steepest
        double metre = (2 + (5 + 0.5 * 3) / speed) / (2 + 5 / 1.25);
        int32_t tile = tiling_find(&sim->world.site.tiling, (TileKey){0, 0, 0});
        int32_t cell = grid_place(sim->world.site.site_data.tile_cells, 4, 0);
        GridCell here = {sim->world.site.domain.local[tile], cell};
        GridCell four_metres_east = {here.tile, cell + 16};
        assert_near(solved(layer, here) - solved(layer, four_metres_east),
                    (layer == 0 ? 4 : -4) * metre, 0.01 * metre);
    }
    simulation_destroy(sim);
}

static void the_splat_counts_each_person_once(void **state) {
    (void)state;
    const char *falloffs[] = {"potential.falloff=1", "potential.falloff=3"};
    for (int f = 0; f < 2; f++) {
        start(LOAD(HALL, "grid.tile=3", "groups.a.area={box: [2, 2, 12, 7]}", "groups.b.count=0",
                   falloffs[f]));
        take_steps(1);
        double people = 0;
        for (int32_t node = 0; node < node_count(); node++) {
            GridCell place = place_of(node);
            people += sim->router.solver.potential
                          .crowd[place.tile * grid_size(&sim->world.site.site_data) * PLANES +
                                 place.cell];
        }
        assert_near(people * pow(sim->world.site.site_data.cell_size, 2), 70, 0.2);
        simulation_destroy(sim);
    }
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counterflow_at_any_size_of_tile),
        cmocka_unit_test(a_few_people_leave_most_values_as_they_were),
        cmocka_unit_test(random_thin_walls),
        cmocka_unit_test(seat_rows_and_links),
        cmocka_unit_test(without_a_crowd_it_is_the_static_field),
        cmocka_unit_test(a_straight_way_costs_what_eq_4_says),
        cmocka_unit_test(the_splat_counts_each_person_once),
    };
    comm_start(&argc, &argv);
    int failures = RUN_TESTS(tests);
    comm_stop();
    return failures;
}
