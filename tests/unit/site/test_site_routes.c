// Route fields against exact distances.
#include "../scenario/support.h"

#include "partition/comm/job.h"
#include "routing/closures.h"
#include "routing/field_specs.h"
#include "routing/static/route_field.h"

#define RADIUS 0.16 // m, the default
#define INSET 0.1   // m by which routes aim inside an exit's ends

// The shortest way out for a body, in the user's coordinates. NAN where the test has no formula.
typedef double Distance(int floor, Point from);

// A value may be too low by `SHORT`, and too high by `over` plus `share` of the distance.
#define SHORT 0.02 // m
typedef struct {
    double over, share;
} Tolerance;

static int check_tile(const RouteField *field, int32_t tile, Distance *exact, Tolerance tolerance) {
    const Site *site = field->site;
    TileKey key = site_tile_key(site, tile);
    const Node *nodes = route_field_mesh(field, tile)->nodes.items;
    int checked = 0;
    for (int32_t cell = 0; cell < field->tile_cells; cell++) {
        Point at = {site->scenario->origin.x + key.column * site->tiling.size + nodes[cell].x,
                    site->scenario->origin.y + key.row * site->tiling.size + nodes[cell].y};
        double expected = nodes[cell].cost > 0 ? exact(key.floor, at) : NAN;
        if (isnan(expected)) {
            continue;
        }
        double value = field->values[(size_t)tile * field->tile_cells + cell];
        if (!(value >= expected - SHORT &&
              value <= expected * (1 + tolerance.share) + tolerance.over)) {
            fail_msg("(%.3f, %.3f) on floor %d: %.3f for %.3f", at.x, at.y, key.floor, value,
                     expected);
        }
        checked++;
    }
    return checked;
}

static void check_field(const Scenario *scenario, Distance *exact, Tolerance tolerance) {
    static Site site;
    static RouteField field;
    Error error = {0};
    site_prepare(comm_world(), &site, scenario);
    bar_routes(&site, 0, true);
    choose_route_fields(&site);
    assert_true(site_build(&site, NULL, &error));
    route_field_solve(&field, &site, site.fields.items, 0);
    int checked = 0;
    for (int32_t tile = 0; tile < site.domain.own; tile++) {
        checked += check_tile(&field, tile, exact, tolerance);
    }
    assert_true(checked > 1000);
    route_field_free(&field);
    site_free(&site);
}

// A straight front is exact in a first-order scheme; one that fans out from a point is not.
static const Tolerance STRAIGHT = {0.02, 0};
static const Tolerance FANNED = {0.15, 0.015};

#define SOMEONE "groups: [{floor: ground, positions: [[1, 1]]}]\n"

static double to_slanted_wall(int floor, Point p) {
    (void)floor;
    return 30 - (0.8 * p.x + 0.6 * p.y);
}

// Along the side walls the way is not quite straight, since it aims inside the exit's ends.
static double to_slanted_wall_from_middle(int floor, Point p) {
    return fabs(0.8 * p.y - 0.6 * p.x) < 2 ? to_slanted_wall(floor, p) : NAN;
}

static void straight_front_at_an_angle(void **state) {
    (void)state;
    const char *yaml =
        "floors: [{name: ground, walkable: [[6, -8], [30, 10], [18, 26], [-6, 8]]}]\n"
        "exits: [{line: [[30, 10], [18, 26]]}]\n" SOMEONE;
    check_field(LOAD(yaml), to_slanted_wall_from_middle, STRAIGHT);
    check_field(LOAD(yaml, "grid.tile=2"), to_slanted_wall_from_middle, STRAIGHT);
    check_field(LOAD(yaml), to_slanted_wall, FANNED);
}

static double to_upright_line(Point p, double x, double bottom, double top) {
    return hypot(p.x - x, p.y - fmin(fmax(p.y, bottom + INSET), top - INSET));
}

static double to_nearer_line(int floor, Point p) {
    (void)floor;
    return fmin(to_upright_line(p, 10.1, 8, 12), to_upright_line(p, 45, 30, 31));
}

static void nearer_of_two_exits_in_the_open(void **state) {
    (void)state;
    check_field(
        LOAD("floors: [{name: ground, walkable: {box: [0, 0, 60, 40]}}]\n"
             "exits: [{line: [[10.1, 8], [10.1, 12]]}, {line: [[45, 30], [45, 31]]}]\n" SOMEONE),
        to_nearer_line, FANNED);
}

// The way from the west or south of a corner, anticlockwise round it at a body's radius, until it
// heads north and is abreast of the corner.
static double round_corner(Point p, Point corner) {
    double distance = fmax(hypot(corner.x - p.x, corner.y - p.y), RADIUS);
    double bearing = atan2(corner.y - p.y, corner.x - p.x);
    double heading =
        (bearing > 0.75 * M_PI ? bearing - 2 * M_PI : bearing) - asin(RADIUS / distance);
    return sqrt(distance * distance - RADIUS * RADIUS) + RADIUS * (M_PI / 2 - heading);
}

// Out at y = 20, east of a wall that runs north from (12, 4).
static double round_bend(int floor, Point p) {
    (void)floor;
    return p.x >= 12 + RADIUS ? 20 - p.y : round_corner(p, (Point){12, 4}) + 16;
}

#define BEND_EXIT "line: [[12, 20], [18, 20]]}]\n"

static void round_a_corner(void **state) {
    (void)state;
    const char *yaml =
        "floors: [{name: ground, walkable: [{box: [0, 0, 18, 4]}, {box: [12, 0, 18, 20]}]}]\n"
        "exits: [{" BEND_EXIT SOMEONE;
    check_field(LOAD(yaml), round_bend, FANNED);
    check_field(LOAD(yaml, "grid={tile: 3, cell: 0.1}"), round_bend, FANNED);
}

// The wall is 2 mm thick, and has a slit that no body fits.
static void round_the_end_of_a_thin_wall(void **state) {
    (void)state;
    check_field(LOAD("floors:\n"
                     "  - name: ground\n"
                     "    walkable: {box: [0, 0, 18, 20]}\n"
                     "    obstacles: [{box: [11.998, 4, 12, 12]}, {box: [11.998, 12.05, 12, 20]}]\n"
                     "exits: [{" BEND_EXIT SOMEONE),
                round_bend, (Tolerance){0.3, FANNED.share});
}

// The same bend, cut into three floors by a slanted link and a straight one.
static void across_links(void **state) {
    (void)state;
    check_field(
        LOAD("floors:\n"
             "  - {name: ground, walkable: [[0, 0], [5, 0], [7.3, 4], [0, 4]]}\n"
             "  - {name: bend, walkable: [[5, 0], [18, 0], [18, 9], [12, 9], [12, 4], [7.3, 4]]}\n"
             "  - {name: top, walkable: {box: [12, 9, 18, 20]}}\n"
             "links:\n"
             "  - {between: [ground, bend], line: [[5, 0], [7.3, 4]]}\n"
             "  - {between: [top, bend], line: [[12, 9], [18, 9]]}\n"
             "exits: [{floor: top, " BEND_EXIT SOMEONE),
        round_bend, FANNED);
}

// The upper floor leads east to a link at x = 20; the ground floor leads from there to x = 30.
static double over_another_floor(int floor, Point p) {
    return floor == 1 || p.x > 20 ? 30 - p.x : p.x;
}

// The ground floor's western part lies below the upper floor, and has its own exit at x = 0.
static void floors_above_each_other_share_nothing(void **state) {
    (void)state;
    check_field(
        LOAD("floors:\n"
             "  - {name: ground, walkable: [{box: [0, 0, 19.9, 6]}, {box: [20, 0, 30, 6]}]}\n"
             "  - {name: upper, walkable: {box: [0, 0, 20, 6]}}\n"
             "links: [{between: [ground, upper], line: [[20, 0], [20, 6]]}]\n"
             "exits:\n"
             "  - {floor: ground, line: [[0, 0], [0, 6]]}\n"
             "  - {floor: ground, line: [[30, 0], [30, 6]]}\n" SOMEONE),
        over_another_floor, STRAIGHT);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(straight_front_at_an_angle),
        cmocka_unit_test(nearer_of_two_exits_in_the_open),
        cmocka_unit_test(round_a_corner),
        cmocka_unit_test(round_the_end_of_a_thin_wall),
        cmocka_unit_test(across_links),
        cmocka_unit_test(floors_above_each_other_share_nothing),
    };
    comm_start(&argc, &argv);
    int failures = RUN_TESTS(tests);
    comm_stop();
    return failures;
}
