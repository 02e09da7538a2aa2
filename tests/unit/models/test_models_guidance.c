// Navigation fields under guidance, against closed forms and by following them.
#include "worlds.h"

#include <stdio.h>

#include "partition/comm/job.h"
#include "routing/potential/direction_field.h"

#define OPEN_GROUND                                                \
    "grid: {tile: 3}\n"                                            \
    "floors: [{name: hall, walkable: {box: [-9, -9, 9, 9]}}]\n"    \
    "exits: [{name: door, area: {box: [-0.3, -0.3, 0.3, 0.3]}}]\n" \
    "groups: [{name: all, positions: [[-8.5, -8.5]]}]\n"

static Point centre_of(GridCell place) {
    const SiteData *site_data = &sim->world.site.site_data;
    int32_t side = grid_side(site_data);
    Vec centre = cell_centres(site_data, site_data->tiles + place.tile, place.cell % side - 1,
                              place.cell / side - 1);
    return (Point){centre.x, centre.y};
}

static GridCell place_at(Point point) {
    const SiteData *site_data = &sim->world.site.site_data;
    int32_t cells = site_data->tile_cells;
    int32_t column = (int32_t)floor(point.x / site_data->cell_size) + 1000 * cells;
    int32_t row = (int32_t)floor(point.y / site_data->cell_size) + 1000 * cells;
    int32_t tile = tiling_find(&sim->world.site.tiling,
                               (TileKey){0, row / cells - 1000, column / cells - 1000});
    assert_int_not_equal(tile, NO_TILE);
    return (GridCell){sim->world.site.domain.local[tile],
                      grid_place(cells, column % cells, row % cells)};
}

// Returns the vector from a point to its cell's steering point, or zero if it has none.
static Vec way_from(Point point) {
    GridCell place = place_at(point);
    Point centre = centre_of(place);
    int32_t steering_point = steering_of(&sim->world.site.site_data, place.tile, 0)[place.cell];
    Vec way = plus(unpack_halves(steering_point, STEERING_UNIT),
                   vec((float)(centre.x - point.x), (float)(centre.y - point.y)));
    return steering_point == STEERING_UNKNOWN ? vec(0, 0) : unit(way);
}

// Eq. 2.
static double speed_along(double angle, Point guidance) {
    double with = cos(angle) * guidance.x + sin(angle) * guidance.y;
    return with + sqrt(with * with - guidance.x * guidance.x - guidance.y * guidance.y + 1);
}

// The quickest way is straight. Differences along it leave out the exit's size.
static void check_uniform(double strength, double bearing) {
    char guide[100];
    snprintf(guide, sizeof guide, "guidance=[{uniform: [%f, %f], strength: %f}]", cos(bearing),
             sin(bearing), strength);
    start(LOAD(OPEN_GROUND, guide));
    take_steps(1);
    for (int degrees = 0; degrees < 360; degrees += 10) {
        double angle = degrees * M_PI / 180;
        GridCell far = place_at((Point){-8 * cos(angle), -8 * sin(angle)});
        GridCell near = place_at((Point){-4 * cos(angle), -4 * sin(angle)});
        double expected = 0;
        for (int k = 0; k < 2; k++) {
            Point at = centre_of(k ? near : far);
            expected += (k ? -1 : 1) * hypot(at.x, at.y) /
                        speed_along(atan2(-at.y, -at.x),
                                    (Point){strength * cos(bearing), strength * sin(bearing)});
        }
        assert_near(solved(0, far) - solved(0, near), expected, 0.03 * expected);
        assert_true(dot(way_from(centre_of(far)), vec((float)cos(angle), (float)sin(angle))) >
                    0.98F);
    }
    simulation_destroy(sim);
}

static void uniform_guidance_gives_the_speeds_of_eq_2(void **state) {
    (void)state;
    check_uniform(0, 0);
    for (int trial = 0; trial < 4; trial++) {
        check_uniform(0.2 + 0.2 * trial, draw(0, 2 * M_PI));
    }
}

static void guidance_that_has_ended_leaves_the_shortest_ways(void **state) {
    (void)state;
    const char *wall = "floors.hall.obstacles={box: [-5, 2, 5, 3]}";
    start(LOAD(OPEN_GROUND, wall, "guidance=[{vortex: [1, 1], end: 0.2}]"));
    take_steps(3);
    // Round the wall's end, at the distance of a body and a little more.
    GridCell behind = place_at((Point){0.1, 7.1});
    GridCell in_sight = place_at((Point){0.1, -7.1});
    assert_near(solved(0, behind) - solved(0, in_sight),
                hypot(5.1, 3.9) + 1.3 + hypot(5.2, 1.8) - 7.1, 0.45);
    assert_near(solved(0, in_sight), solved(0, place_at((Point){0.1, -3.1})) + 4, 0.01);
    simulation_destroy(sim);
}

static void start_at_random(void) {
    char walls[1000] = "floors.hall.obstacles=[";
    char guides[2000] = "guidance=[";
    for (int k = 0; k < 6; k++) {
        double x = draw(-7, 7);
        double y = (k % 2 ? 1 : -1) * draw(2, 7);
        size_t used = strlen(walls);
        snprintf(walls + used, sizeof walls - used, "[[%f, %f], [%f, %f], [%f, %f]]%c", x, y,
                 x + draw(1, 5), y + draw(-1, 1), x + draw(-1, 0), y + draw(0.3, 1.2),
                 k < 5 ? ',' : ']');
        used = strlen(guides);
        snprintf(guides + used, sizeof guides - used,
                 "{stroke: [[%f, %f], [%f, %f], [%f, %f]], width: %f, strength: 0.95},"
                 "{vortex: [%f, %f], width: %f, strength: %f, clockwise: %s}%c",
                 draw(-9, 9), draw(-9, 9), draw(-9, 9), draw(-9, 9), draw(-9, 9), draw(-9, 9),
                 draw(0.5, 4), draw(-8, 8), draw(-8, 8), draw(2, 12), draw(0.7, 0.95),
                 k % 2 ? "true" : "false", k < 5 ? ',' : ']');
    }
    start(LOAD(OPEN_GROUND, walls, guides));
    take_steps(1);
}

// A point follows the steering points in steps of 0.05 m, and keeps its direction over a blank
// cell.
static bool leads_to_goal(Point point) {
    Vec way = vec(0, 0);
    for (int step = 0; step < 3000; step++) {
        if (fmax(fabs(point.x), fabs(point.y)) < 0.35) {
            return true;
        }
        Vec next = way_from(point);
        way = dot(next, next) > 0 ? next : way;
        point = (Point){point.x + 0.05 * way.x, point.y + 0.05 * way.y};
    }
    return false;
}

static void every_reachable_cell_leads_to_the_goal(void **state) {
    (void)state;
    for (int trial = 0; trial < 20; trial++) {
        start_at_random();
        int reached = 0;
        for (int32_t node = 0; node < node_count(); node++) {
            GridCell place = place_of(node);
            Point centre = centre_of(place);
            if (solved(0, place) < UNREACHED && !leads_to_goal(centre)) {
                fail_msg("trial %d: no way from (%.3f, %.3f)", trial, centre.x, centre.y);
            }
            reached += solved(0, place) < UNREACHED;
        }
        assert_true(reached > 4000);
        simulation_destroy(sim);
    }
}

static Point guidance_at(const Scenario *scenario, double x, double y, double time) {
    Point vector = {0};
    guidance_along(scenario, (GuidanceRow){0, 0, time, {x, y}, 0.25, 1}, &vector);
    return vector;
}

#define assert_guidance(scenario, at_x, at_y, time, east, north)             \
    do {                                                                     \
        assert_near(guidance_at(scenario, at_x, at_y, time).x, east, 1e-9);  \
        assert_near(guidance_at(scenario, at_x, at_y, time).y, north, 1e-9); \
    } while (0)

static void each_source_says_what_the_manual_does(void **state) {
    (void)state;
    const Scenario *s =
        LOAD(OPEN_GROUND "guidance: [{stroke: [[0, 0], [4, 0], [4, 4]], decay: 1, strength: 0.8}]");
    assert_guidance(s, 1, 0.5, 0, 0.4, 0);
    assert_guidance(s, 4, 3, 0, 0, 0.8);
    assert_guidance(s, 1, 1.1, 0, 0, 0);
    s = LOAD(OPEN_GROUND "guidance: [{lanes: [[0, 1], [5, 1]], area: {box: [-4, -9, 4, 9]}}]");
    assert_guidance(s, 3, 1.9, 0, 0.7, 0);
    assert_guidance(s, 3, -0.1, 0, -0.7, 0);
    assert_guidance(s, 3, -2.1, 0, 0.7, 0);
    assert_guidance(s, 4.1, 1, 0, 0, 0);
    s = LOAD(OPEN_GROUND "guidance: [{vortex: [1, 1], width: 6, clockwise: true}]");
    assert_guidance(s, 3, 1, 0, 0, -0.7);
    assert_guidance(s, 4.1, 1, 0, 0, 0);
    write_text("flow.csv", "x;y;dx;dy\n0;0;1;0\n0,5;0;0;-0,5\n");
    s = LOAD(OPEN_GROUND "guidance: [{flow: flow.csv, strength: 0.8}]");
    assert_guidance(s, 0.25, 0, 0, 0.4, -0.2);
    assert_guidance(s, 0.25, 0.5, 0, 0, 0);
}

static void sources_blend_by_weight_while_they_last(void **state) {
    (void)state;
    const Scenario *s =
        LOAD(OPEN_GROUND "guidance:\n"
                         "  - {uniform: [2, 0], strength: 0.8, end: 9}\n"
                         "  - {stroke: [[0, 0], [0, 5]], strength: 0.4, weight: 3, begin: 5}\n");
    assert_guidance(s, 0, 1, 4.9, 0.8, 0);
    assert_guidance(s, 0, 1, 5, 0.2, 0.3);
    assert_guidance(s, 3, 1, 5, 0.8, 0);
    assert_guidance(s, 0, 1, 9, 0, 0.4);
}

static void bad_guidance_is_refused(void **state) {
    (void)state;
    REFUSED("s.yaml:5: *needs one of", OPEN_GROUND "guidance: [{width: 2}]");
    REFUSED("s.yaml:5: *both", OPEN_GROUND "guidance: [{uniform: [1, 0], vortex: [0, 0]}]");
    REFUSED("s.yaml:5: *different points", OPEN_GROUND "guidance: [{stroke: [[1, 1], [1, 1]]}]");
    REFUSED("s.yaml:5: *different points", OPEN_GROUND "guidance: [{stroke: east}]");
    REFUSED("s.yaml:5: *no direction", OPEN_GROUND "guidance: [{uniform: [0, 0]}]");
    REFUSED("s.yaml:5: *0.95", OPEN_GROUND "guidance: [{uniform: [1, 0], strength: 1}]");
    REFUSED("s.yaml:5: *means nothing", OPEN_GROUND "guidance: [{uniform: [1, 0], width: 1}]");
    REFUSED("s.yaml:5: *off its floor", OPEN_GROUND "guidance: [{stroke: [[50, 0], [60, 0]]}]");
    REFUSED("s.yaml:5: *begin before",
            OPEN_GROUND "guidance: [{vortex: [0, 0], begin: 5, end: 5}]");
    REFUSED("s.yaml:5: *'al'", OPEN_GROUND "guidance: [{vortex: [0, 0], groups: [al]}]");
    write_text("flow.csv", "x,y,dx\n0,0,1\n");
    REFUSED("flow.csv:1: *'dy' is missing", OPEN_GROUND "guidance: [{flow: flow.csv}]");
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(uniform_guidance_gives_the_speeds_of_eq_2),
        cmocka_unit_test(guidance_that_has_ended_leaves_the_shortest_ways),
        cmocka_unit_test(every_reachable_cell_leads_to_the_goal),
        cmocka_unit_test(each_source_says_what_the_manual_does),
        cmocka_unit_test(sources_blend_by_weight_while_they_last),
        cmocka_unit_test(bad_guidance_is_refused),
    };
    comm_start(&argc, &argv);
    int failures = RUN_TESTS(tests);
    comm_stop();
    return failures;
}
