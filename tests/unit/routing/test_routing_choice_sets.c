// Choice sets against the plain route field, and viewpoints against every wall.
#include "../scenario/support.h"

#include <stdio.h>

#include "partition/comm/job.h"
#include "routing/choice/encoding.h"
#include "routing/choice/set_solver.h"
#include "routing/choice/viewpoints.h"
#include "routing/field_specs.h"

// Three exits, and walls at random, of which some leave gaps.
static const Scenario *random_hall(void) {
    char text[2000];
    int length = snprintf(text, sizeof text,
                          "routing: congestion\nchoice: {alternatives: 4}\n"
                          "exits: [{line: [[0, 1], [0, 2]]}, {line: [[30, 5], [30, 7]]},"
                          " {line: [[9, 20], [10, 20]]}]\ngroups: [{positions: [[0.5, 0.5]]}]\n"
                          "floors: [{walkable: {box: [0, 0, 30, 20]}, obstacles: [");
    for (int wall = 0; wall < 10; wall++) {
        double x = draw(1, 22);
        double y = draw(1, 12);
        double size = draw(3, 7);
        length += snprintf(text + length, sizeof text - length, "{box: [%.2f, %.2f, %.2f, %.2f]}, ",
                           x, y, x + (wall % 2 ? size : 0.2), y + (wall % 2 ? 0.2 : size));
    }
    snprintf(text + length, sizeof text - length, "]}]\n");
    return LOAD(text);
}

static void check_node(const SetSolution *solution, int32_t tile, uint16_t node) {
    float shortest = solution->field->values[tile * solution->field->tile_cells + node];
    const Label *labels = labels_at(solution, tile, node);
    float best = INFINITY;
    for (int32_t s = 0; s < solution->slots; s++) {
        best = fminf(best, labels[s].value);
        for (int32_t other = 0; other < s && labels[s].passage != UNLABELLED; other++) {
            assert_int_not_equal(labels[s].passage, labels[other].passage);
        }
    }
    assert_true(isinf(best) == isinf(shortest));
    if (!isinf(best)) {
        assert_near(best, shortest, 0.15 + 0.01 * shortest);
    }
}

static void the_best_alternative_is_the_shortest_route(void **state) {
    (void)state;
    size_t gaps = 0;
    for (int trial = 0; trial < 4; trial++) {
        Site site = {0};
        Error error = {0};
        site_prepare(comm_world(), &site, random_hall());
        choose_route_fields(&site);
        ChoicePlan plan;
        choice_plan_create(&plan, &site);
        plan.weighs_queues = false; // or seat rows would cost more
        gaps += plan.bottlenecks.count - 4;
        assert_true(site_build(&site, NULL, &error));
        RouteField field;
        route_field_solve(&field, &site, site.fields.items, ROUTE_WALL_COST);
        SetSolution solution;
        set_solve(&solution, &plan, plan.sets.items, &field);
        for (int32_t cell = 0; cell < site.domain.own * field.tile_cells; cell++) {
            check_node(&solution, cell / field.tile_cells, (uint16_t)(cell % field.tile_cells));
        }
        set_solution_free(&solution);
        route_field_free(&field);
        choice_plan_free(&plan);
        site_free(&site);
    }
    assert_true(gaps >= 8);
}

static bool is_in_sight(const Shape *floor, const Viewpoint *view, Point point) {
    Edge way = edge_part(edge_between((Point){view->x, view->y}, point), (Stretch){1e-3, 1});
    bool in_sight = edge_size(way) < view->range;
    for (int e = 0; e < floor->edge_count; e++) {
        in_sight = in_sight && !edges_cross(edge_of(floor->edges[e]), way);
    }
    return in_sight;
}

// Only points at the very edge of a shadow may differ.
static void a_viewpoint_sees_what_no_wall_hides(void **state) {
    (void)state;
    const Scenario *scenario = random_hall();
    const Shape *floor = &scenario->floors->walkable;
    Layout layout;
    layout_create(&layout, scenario);
    Viewpoints views = list_viewpoints(&layout);
    int seen = 0;
    int wrong = 0;
    for (size_t trial = 0; trial < 6000; trial++) {
        const Viewpoint *view = views.items + trial % views.count;
        Point point = {draw(0.2, 29.8) - scenario->origin.x, draw(0.2, 19.8) - scenario->origin.y};
        Vec way = vec((float)point.x - view->x, (float)point.y - view->y);
        bool sees = length(way) < view->depth[ray_towards(way)];
        seen += sees;
        wrong += shape_holds(floor, point) && sees != is_in_sight(floor, view, point);
    }
    assert_in_range(seen, 1000, 5000);
    assert_in_range(wrong, 0, 60);
    free(views.items);
    layout_free(&layout);
}

int main(int argc, char **argv) {
    comm_start(&argc, &argv);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_best_alternative_is_the_shortest_route),
        cmocka_unit_test(a_viewpoint_sees_what_no_wall_hides),
    };
    int failed = RUN_TESTS(tests);
    comm_stop();
    return failed;
}
