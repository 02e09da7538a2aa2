// The neighbour search against a search of all pairs, which knows only the scenario's outlines.
#include "../scenario/support.h"

#include <stdio.h>
#include <stdlib.h>

#include "partition/comm/job.h"
#include "probe/probe.h"
#include "sim/parts.h"

#define TIE (1 + 1 / 30000.0) // distances in this ratio may come in either order
#define GRAZE 1e-4            // m; a line of sight this near a corner may count either way

typedef enum { HIDDEN, DOUBTFUL, SEEN } Sight;

static Point place_of(const Simulation *sim, int32_t i) {
    return (Point){sim->world.crowd.people.x[i], sim->world.crowd.people.y[i]};
}

static int floor_of(const Simulation *sim, int32_t i) {
    return site_tile_key(&sim->world.site, sim->world.crowd.people.tile[i]).floor;
}

static double left_of(Segment line, Point p) {
    double x = line.b.x - line.a.x;
    double y = line.b.y - line.a.y;
    return (x * (p.y - line.a.y) - y * (p.x - line.a.x)) / hypot(x, y);
}

// By how much two segments cross; negative if they miss.
static double crossing_depth(Segment a, Segment b) {
    double sides[] = {left_of(a, b.a), left_of(a, b.b), left_of(b, a.a), left_of(b, a.b)};
    return fmin(fmin(fmax(sides[0], sides[1]), -fmin(sides[0], sides[1])),
                fmin(fmax(sides[2], sides[3]), -fmin(sides[2], sides[3])));
}

// The deepest crossing of a floor's outline, or of its links' lines other than `open`.
static double blockage(const Scenario *scenario, int floor, Segment ray, const Link *open) {
    double depth = -INFINITY;
    const Shape *shape = &scenario->floors[floor].walkable;
    for (int e = 0; e < shape->edge_count; e++) {
        Segment wall = shape->edges[e];
        if (!open ||
            fabs(left_of(open->line, wall.a)) + fabs(left_of(open->line, wall.b)) > GRAZE) {
            depth = fmax(depth, crossing_depth(wall, ray));
        }
    }
    for (const Link *link = scenario->links; link != scenario->links + scenario->link_count;
         link++) {
        if (link != open && (link->floors[0] == floor || link->floors[1] == floor)) {
            depth = fmax(depth, crossing_depth(link->line, ray));
        }
    }
    return depth;
}

// The ray goes from the link's first floor to its second.
static double blockage_through(const Scenario *scenario, const Link *link, Segment ray) {
    double before = left_of(link->line, ray.a);
    double depth = fmax(-crossing_depth(link->line, ray), -before);
    if (depth > GRAZE) {
        return depth;
    }
    double share = before / (before - left_of(link->line, ray.b));
    Point sill = {ray.a.x + share * (ray.b.x - ray.a.x), ray.a.y + share * (ray.b.y - ray.a.y)};
    depth = fmax(depth, blockage(scenario, link->floors[0], (Segment){ray.a, sill}, link));
    return fmax(depth, blockage(scenario, link->floors[1], (Segment){sill, ray.b}, link));
}

static Sight sight_between(const Simulation *sim, int32_t i, int32_t j) {
    const Scenario *scenario = sim->world.scenario;
    int floors[] = {floor_of(sim, i), floor_of(sim, j)};
    Point ends[] = {place_of(sim, i), place_of(sim, j)};
    double depth = floors[0] == floors[1]
                       ? blockage(scenario, floors[0], (Segment){ends[0], ends[1]}, NULL)
                       : INFINITY;
    for (int l = 0; l < scenario->link_count; l++) {
        const Link *link = scenario->links + l;
        for (int from = 0; from < 2; from++) {
            if (link->floors[0] == floors[from] && link->floors[1] == floors[!from]) {
                Segment ray = {ends[from], ends[!from]};
                depth = fmin(depth, blockage_through(scenario, link, ray));
            }
        }
    }
    return depth > GRAZE ? HIDDEN : (depth < -GRAZE ? SEEN : DOUBTFUL);
}

static double distance_between(const Simulation *sim, int32_t i, int32_t j) {
    return sqrt(distance2_between(place_of(sim, i), place_of(sim, j)));
}

typedef struct {
    int64_t hidden, across_links;
} Coverage;

static void check_list(const Simulation *sim, int32_t i, const NeighbourList *list,
                       Coverage *coverage) {
    const Avoidance *avoidance = &sim->world.context.avoidance;
    double furthest = 0;
    for (int k = 0; k < list->count; k++) {
        double distance = distance_between(sim, i, list->index[k]);
        assert_true(distance * TIE >= furthest && distance <= avoidance->range * TIE);
        furthest = distance;
    }
    double sure = (list->count == avoidance->neighbours ? furthest : avoidance->range) / TIE;
    for (int32_t j = 0; j < sim->world.crowd.count.all; j++) {
        int listed = 0;
        for (int k = 0; k < list->count; k++) {
            listed += list->index[k] == j;
        }
        assert_true(listed <= (j != i));
        if (j == i || (!listed && distance_between(sim, i, j) >= sure)) {
            continue;
        }
        Sight sight = sight_between(sim, i, j);
        if (sight == (listed ? HIDDEN : SEEN)) {
            Point origin = sim->world.scenario->origin;
            fail_msg("(%.4f, %.4f) on floor %d %s (%.4f, %.4f) on floor %d",
                     place_of(sim, i).x + origin.x, place_of(sim, i).y + origin.y, floor_of(sim, i),
                     listed ? "sees through a wall" : "misses", place_of(sim, j).x + origin.x,
                     place_of(sim, j).y + origin.y, floor_of(sim, j));
        }
        coverage->hidden += sight == HIDDEN;
        coverage->across_links += listed && floor_of(sim, i) != floor_of(sim, j);
    }
}

// The first search starts from the whole range, the others from hints that are stale or absurd.
static void search_at_every_width(Simulation *sim, NeighbourList *lists) {
    const KernelProbe *probes[MAX_WIDTHS];
    int widths = probes_at_hand(probes);
    const Crowd *crowd = &sim->world.crowd;
    NeighbourList *again = NEW(NeighbourList, crowd->count.all);
    for (int pass = 0; pass < 3 * widths; pass++) {
        for (int32_t i = 0; i < crowd->count.all && pass % 3 < 2; i++) {
            crowd->people.search_radius[i] = pass % 3 ? (float)fmax(draw(-0.2, 2), 0) : INFINITY;
        }
        for (int32_t tile = 0; tile < crowd->tiles.own; tile++) {
            probes[pass / 3]->find_neighbours(world_context(&sim->world), tile,
                                              pass ? again : lists);
        }
        if (pass) {
            assert_memory_equal(again, lists, crowd->count.all * sizeof *lists);
        }
    }
    free(again);
}

static Coverage check_scene(const Scenario *scenario, int first_count, int count_step) {

    Error error = {0};
    Simulation *sim = simulation_create(
        comm_world(), scenario, &(SimulationOptions){.threads = 1, .backend = BACKEND_CPU}, &error);
    assert_string_equal(error.message, "");

    NeighbourList *lists = NEW(NeighbourList, sim->world.crowd.count.all);
    Coverage coverage = {0};
    for (int count = first_count; count <= MAX_NEIGHBOURS; count += count_step) {
        sim->world.context.avoidance.neighbours = count;
        search_at_every_width(sim, lists);
        for (int32_t i = 0; i < sim->world.crowd.count.all; i++) {
            check_list(sim, i, lists + i, &coverage);
        }
    }
    free(lists);
    simulation_destroy(sim);
    return coverage;
}

#define HALL                                                    \
    "floors: [{name: hall, walkable: {box: [0, 0, 13, 11]}}]\n" \
    "exits: [{line: [[13, 4], [13, 6]]}]\n"                     \
    "groups: [{name: fans, area: {box: [0, 0, 13, 11]}, count: 200}]\n"
#define CLUTTER                                                                                    \
    "floors.hall.obstacles=[{box: [3, 0, 3.02, 7]}, {box: [5, 5, 6, 6]}, {box: [7, 8, 13, 8.05]}," \
    " [[7, 1], [11, 4], [11, 4.04], [7, 1.04]], [[8, 5], [9.5, 5.5], [8.2, 6.7], [8.6, 5.7]]]"

static void any_number_of_neighbours_in_the_open(void **state) {
    (void)state;
    check_scene(LOAD(HALL, "model.range=3"), 1, 1);
    check_scene(LOAD(HALL, "model.range=2", "grid.tile=2"), 1, 9);
    check_scene(LOAD(HALL, "groups.fans.count=12"), 1, 9);
}

static void walls_hide_people(void **state) {
    (void)state;
    assert_true(check_scene(LOAD(HALL, CLUTTER, "model.range=3"), 2, 10).hidden > 100);
    assert_true(check_scene(LOAD(HALL, CLUTTER, "model.range=4", "grid.tile=4"), 10, 11).hidden >
                0);
}

static void more_people_in_range_than_a_queue_holds(void **state) {
    (void)state;
    check_scene(LOAD(HALL, CLUTTER, "model.range=8", "groups.fans.count=700"), 10, 22);
}

// On a lattice, most distances tie exactly.
static void ties_are_broken_alike_at_every_width(void **state) {
    (void)state;
    FILE *file = fopen("lattice.csv", "w");
    assert_non_null(file);
    fputs("x,y\n", file);
    for (int row = 1; row < 21; row++) {
        for (int column = 1; column < 21; column++) {
            fprintf(file, "%g,%g\n", 0.5 * column, 0.5 * row);
        }
    }
    assert_int_equal(fclose(file), 0);
    check_scene(LOAD(HALL, "groups.fans.positions=lattice.csv", "model.range=8"), 2, 8);
}

// A stair starts askew in mid-hall, and leads to a gallery above the hall.
static void people_see_through_links_but_not_through_floors(void **state) {
    (void)state;
    const Scenario *scenario =
        LOAD("floors:\n"
             "  - {name: hall, walkable: {box: [0, 0, 13, 9]}, obstacles: {box: [2, 3, 2.3, 4]}}\n"
             "  - name: stair\n"
             "    walkable: [[3, 2], [9, 2], [9, 5], [4, 5]]\n"
             "    obstacles: {box: [4.5, 3.5, 8, 3.55]}\n"
             "  - {name: gallery, walkable: [{box: [9, 0, 12, 9]}, {box: [2, 5.1, 9, 9]}]}\n"
             "links:\n"
             "  - {between: [hall, stair], line: [[3, 2], [4, 5]]}\n"
             "  - {between: [gallery, stair], line: [[9, 2], [9, 5]]}\n"
             "exits: [{floor: hall, line: [[0, 4], [0, 6]]}]\n"
             "groups:\n"
             "  - {floor: hall, area: {box: [0, 0, 13, 9]}, density: 2}\n"
             "  - {floor: stair, area: {box: [0, 0, 13, 9]}, density: 3}\n"
             "  - {floor: gallery, area: {box: [0, 0, 13, 9]}, density: 2}\n",
             "model.range=3", "grid.tile=3");
    Coverage coverage = check_scene(scenario, 2, 10);
    assert_true(coverage.across_links > 100 && coverage.hidden > 100);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_number_of_neighbours_in_the_open),
        cmocka_unit_test(walls_hide_people),
        cmocka_unit_test(more_people_in_range_than_a_queue_holds),
        cmocka_unit_test(ties_are_broken_alike_at_every_width),
        cmocka_unit_test(people_see_through_links_but_not_through_floors),
    };
    comm_start(&argc, &argv);
    int failures = RUN_TESTS(tests);
    comm_stop();
    return failures;
}
