// The parts of lookahead against brute force.
#include "worlds.h"

#include "models/lookahead/heading.h"
#include "models/lookahead/lookahead_grids.h"
#include "models/lookahead/pyramid.h"
#include "partition/comm/job.h"

// Ends with the clusters and pyramids of the people as they stand.
static const KernelContext *refresh_after_a_second(const Scenario *scenario) {
    static LookaheadArguments arguments;
    start(scenario);
    take_steps(9);
    models_prepare(&sim->models, &sim->world);
    const LookaheadGrids *grids = sim->models.workspaces.items->state;
    assert_true(grids->lookahead.due);
    arguments = (LookaheadArguments){*world_context(&sim->world), grids->lookahead};
    return &arguments.context;
}

static double progress(Vec preferred, Vec pull, Vec heading) {
    return dot(preferred, heading) * (1.0 + dot(pull, heading));
}

static void the_heading_is_the_best_on_the_disc(void **state) {
    (void)state;
    for (int trial = 0; trial < 200; trial++) {
        Vec preferred = unit(vec((float)draw(-1, 1), (float)draw(-1, 1)));
        Vec pull = vec((float)draw(-0.7, 0.7), (float)draw(-0.7, 0.7));
        double best = 0;
        for (int degrees = 0; degrees < 360; degrees += 2) {
            Vec way = vec((float)cos(degrees * M_PI / 180), (float)sin(degrees * M_PI / 180));
            for (int size = 1; size <= 20; size++) {
                best = fmax(best, progress(preferred, pull, times(way, (float)size / 20)));
            }
        }
        // A step starts from the heading of the one before.
        Vec heading = preferred;
        for (int step = 0; step < 5; step++) {
            double before = progress(preferred, pull, heading);
            heading = best_heading(preferred, pull, heading);
            assert_true(length(heading) <= 1.0001);
            assert_true(progress(preferred, pull, heading) >= before - 1e-6);
        }
        assert_near(progress(preferred, pull, heading), best, 0.005);
    }
}

#define OPEN_GROUND                                                                            \
    "model: {name: hybrid, calibration: none}\n"                                               \
    "lookahead: {levels: 3, max_inconsistency: 0}\n"                                           \
    "floors: [{name: field, walkable: {box: [-60, -60, 60, 60]}}]\n"                           \
    "exits: [{name: east, line: [[60, -60], [60, 60]]}, {name: north, line: [[-60, 60], [60, " \
    "60]]}]\n"                                                                                 \
    "groups:\n"                                                                                \
    "  - {name: a, area: {box: [-14, -5, -3, 9]}, count: 150, exits: [east]}\n"                \
    "  - {name: b, area: {box: [-5, -14, 9, -3]}, count: 40, exits: [north]}\n"

static Box node_box(int32_t tile, int32_t node) {
    if (node == 0) {
        TileKey key = site_tile_key(&sim->world.site, tile);
        return tile_box(key.column, key.row, sim->world.site.tiling.size);
    }
    Box box = node_box(tile, (node - 1) / 4);
    double half = (box.high.x - box.low.x) / 2;
    Point low = {box.low.x + ((node - 1) & 1) * half, box.low.y + ((node - 1) >> 1 & 1) * half};
    return (Box){low, {low.x + half, low.y + half}};
}

// Returns its people.
static int check_cluster(const People *people, const Cluster *cluster, Box box) {
    double sums[4] = {0};
    double radius = -1;
    int count = 0;
    for (int32_t i = 0; i < sim->world.crowd.count.own; i++) {
        double own[] = {people->x[i], people->y[i], people->vx[i], people->vy[i]};
        if (own[0] >= box.low.x && own[0] < box.high.x && own[1] >= box.low.y &&
            own[1] < box.high.y) {
            for (int k = 0; k < 4; k++) {
                sums[k] += own[k];
            }
            radius = fmax(radius, hypot(own[0] - cluster->x, own[1] - cluster->y));
            count++;
        }
    }
    assert_near(cluster->radius, radius, 1e-4);
    const float means[] = {cluster->x, cluster->y, cluster->vx, cluster->vy};
    for (int k = 0; k < 4 && count > 0; k++) {
        assert_near(means[k], sums[k] / count, 1e-4);
    }
    return count;
}

static void a_cluster_sums_up_the_people_of_its_square(void **state) {
    (void)state;
    const KernelContext *context = refresh_after_a_second(LOAD(OPEN_GROUND));
    int people = 0;
    for (int32_t tile = 0; tile < context->site_data.tile_count; tile++) {
        const Cluster *tree = lookahead_of(context)->clusters + (int64_t)tile * TREE_NODES;
        for (int32_t node = 0; node < (tree->radius < 0 ? 1 : TREE_NODES); node++) {
            people += check_cluster(&context->people, tree + node, node_box(tile, node));
        }
    }
    assert_int_equal(people, TREE_DEPTH * 190);
    simulation_destroy(sim);
}

static void check_level(const KernelContext *context, const Level *level) {
    double mass = 0;
    Point moment = {0, 0};
    double size = context->site_data.tile_size / (double)level->cells;
    for (int32_t tile = 0; tile < context->site_data.tile_count; tile++) {
        const int32_t *cells = lookahead_of(context)->pyramids +
                               (int64_t)tile * lookahead_of(context)->pyramid_cells +
                               level->first_cell;
        Point corner = node_box(tile, 0).low;
        for (int32_t cell = 0; cell < level->cells * level->cells; cell++) {
            double people = fmax(cells[cell], 0) / PERSON_MASS;
            int32_t row = cell / level->cells;
            mass += people;
            moment.x += people * (corner.x + (cell % level->cells + 0.5) * size);
            moment.y += people * (corner.y + (row + 0.5) * size);
        }
    }
    Point future = {0, 0};
    for (int32_t i = 0; i < sim->world.crowd.count.own; i++) {
        future.x += (context->people.x[i] + context->people.vx[i] * level->ahead) / 190;
        future.y += (context->people.y[i] + context->people.vy[i] * level->ahead) / 190;
    }
    assert_near(mass, 190, 0.2);
    assert_near(moment.x / mass, future.x, 0.01);
    assert_near(moment.y / mass, future.y, 0.01);
}

static void each_level_holds_the_crowd_where_it_will_be(void **state) {
    (void)state;
    const KernelContext *context = refresh_after_a_second(LOAD(OPEN_GROUND));
    for (int level = 1; level <= 3; level++) {
        assert_near(lookahead_of(context)->level[level].ahead, 1 << (level - 1), 0);
        check_level(context, lookahead_of(context)->level + level);
    }
    simulation_destroy(sim);
}

// One wall, from (0, -4) to (0, 12). The table may be cautious, but not blind.
static void the_free_way_ends_before_a_wall(void **state) {
    (void)state;
    const KernelContext *context = refresh_after_a_second(
        LOAD(OPEN_GROUND, "floors.field.obstacles={box: [0, -4, 0.01, 12]}"));
    int far = 0;
    for (int trial = 0; trial < 20000; trial++) {
        Vec from = vec((float)draw(-12, 0), (float)draw(-12, 20));
        Vec way = unit(vec((float)draw(-1, 1), (float)draw(-1, 1)));
        TileKey key = {0, floor_to_int(from.y / context->site_data.tile_size),
                       floor_to_int(from.x / context->site_data.tile_size)};
        int32_t tile = sim->world.site.domain.local[tiling_find(&sim->world.site.tiling, key)];
        float room =
            free_distance(lookahead_of(context), tile, leaf_at(&context->site_data, from), way);
        float to_line = -from.x / way.x;
        assert_false(to_line > 0 && to_line < room && fabsf(from.y + way.y * to_line - 4) < 8);
        far += room > 10;
    }
    assert_in_range(far, 10000, 18000);
    simulation_destroy(sim);
}

static void more_inconsistency_leaves_fewer_levels(void **state) {
    (void)state;
    const KernelContext *context =
        refresh_after_a_second(LOAD(OPEN_GROUND, "lookahead.max_inconsistency=3"));
    int32_t tile =
        sim->world.site.domain.local[tiling_find(&sim->world.site.tiling, (TileKey){0, 0, 0})];
    const float cases[][2] = {{0, 3}, {0.9F, 3}, {1.1F, 2}, {2.1F, 1}, {3, 0}, {50, 0}};
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        assert_near(
            trusted_levels(lookahead_of(context), tile, (Leaf){0, 0}, vec(1, 0), cases[c][0]),
            cases[c][1], 0);
    }
    simulation_destroy(sim);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_heading_is_the_best_on_the_disc),
        cmocka_unit_test(a_cluster_sums_up_the_people_of_its_square),
        cmocka_unit_test(each_level_holds_the_crowd_where_it_will_be),
        cmocka_unit_test(the_free_way_ends_before_a_wall),
        cmocka_unit_test(more_inconsistency_leaves_fewer_levels),
    };
    comm_start(&argc, &argv);
    int failures = RUN_TESTS(tests);
    comm_stop();
    return failures;
}
