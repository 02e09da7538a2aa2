// Repaired route fields against those that are solved afresh.
#include "../scenario/support.h"

#include <string.h>

#include "core/base/text_buffer.h"
#include "partition/comm/job.h"
#include "routing/field_specs.h"
#include "routing/static/march.h"
#include "routing/static/repair.h"

enum { ACROSS = 6, PITCH = 10, ROOMS = ACROSS * ACROSS, EXITS = 2, EVENTS = 40 };

// Rooms of random sizes between corridors. Each has a door to the west and one to the east.
static const Scenario *random_rooms(void) {
    TextBuffer walls = {0};
    TextBuffer doors = {0};
    for (int room = 0; room < ROOMS; room++) {
        int row = room / ACROSS;
        double west = PITCH * (room % ACROSS) + draw(1, 2);
        double south = PITCH * row + draw(1, 2);
        double east = west + draw(3, 7);
        double north = south + draw(4, 7);
        const char *box = "{box: [%.2f, %.2f, %.2f, %.2f]}, ";
        text_format(&walls, box, west, south, east + 0.2, south + 0.2);
        text_format(&walls, box, west, north, east + 0.2, north + 0.2);
        for (int side = 0; side < 2; side++) {
            double x = side ? east : west;
            double y = draw(south + 0.5, north - 1.5);
            text_format(&walls, box, x, south, x + 0.2, y);
            text_format(&walls, box, x, y + 1, x + 0.2, north + 0.1);
            text_format(&doors, "{line: [[%.2f, %.2f], [%.2f, %.2f]], shut: 9}, ", x + 0.1, y,
                        x + 0.1, y + 1);
        }
    }
    TextBuffer text = {0};
    text_format(&text,
                "grid: {tile: 3}\ngroups: [{positions: [[0.5, 0.5]]}]\ndoors: [%s]\n"
                "exits: [{line: [[0, 9], [0, 11]]}, {line: [[60, 49], [60, 51]]}]\n"
                "floors: [{walkable: {box: [0, 0, 60, 60]}, obstacles: [%s]}]\n",
                doors.items, walls.items);
    const Scenario *scenario = LOAD(text.items);
    free(walls.items);
    free(doors.items);
    free(text.items);
    return scenario;
}

// Nobody may be led to a place that has no way on.
static void check_tile_drains(const RouteField *fresh, const float *values, int32_t tile) {
    const Mesh *mesh = route_field_mesh(fresh, tile);
    float *own = NEW(float, mesh->nodes.count);
    memcpy(own, values + (size_t)tile * fresh->tile_cells, fresh->tile_cells * sizeof *own);
    for (size_t g = 0; g < mesh->ghosts.count; g++) {
        const Ghost *ghost = mesh->ghosts.items + g;
        own[ghost->node] =
            values[ghost_tile(fresh->site, tile, ghost) * fresh->tile_cells + ghost->cell];
    }
    for (int32_t node = 0; node < fresh->tile_cells; node++) {
        if (own[node] > 1 && own[node] < INFINITY) {
            assert_near(value_from_neighbours(mesh, own, (uint16_t)node), own[node],
                        2 * REPAIR_TOLERANCE);
        }
    }
    free(own);
}

// Returns the number of cells that have a node but no route.
static int compare_with_fresh(Site *site, const float *values) {
    RouteField fresh;
    route_field_solve(&fresh, site, site->fields.items, ROUTE_WALL_COST);
    int cut_off = 0;
    for (int32_t cell = 0; cell < site->domain.own * fresh.tile_cells; cell++) {
        const Mesh *mesh = route_field_mesh(&fresh, cell / fresh.tile_cells);
        assert_int_equal(isinf(values[cell]), isinf(fresh.values[cell]));
        if (isinf(values[cell])) {
            cut_off += mesh->nodes.items[cell % fresh.tile_cells].cost > 0;
        } else {
            assert_near(values[cell], fresh.values[cell], 0.05);
        }
    }
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        check_tile_drains(&fresh, values, tile);
    }
    route_field_free(&fresh);
    return cut_off;
}

// Returns the share of the tiles that took part.
static double repair(Site *site, float *values, const int32_t *barred) {
    RouteField field;
    route_field_open(&field, site, site->fields.items, ROUTE_WALL_COST);
    field.values = values;
    route_field_repair(&field, barred);
    int meshes = 0;
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        meshes += route_field_mesh(&field, tile) != NULL;
    }
    field.values = NULL;
    route_field_free(&field);
    return (double)meshes / site->domain.own;
}

// Every tenth event shuts or opens an exit. The others change both doors of a room.
static void change_something(Site *site, int event) {
    if (event % 10 == 9) {
        site->barred[0] ^= BARS_BOTH;
        return;
    }
    int32_t *doors = site->barred + EXITS + 2 * (ptrdiff_t)draw(0, ROOMS);
    doors[0] = (int32_t)draw(0, BARS_BOTH + 1);
    doors[1] = draw(0, 1) < 0.7 ? BARS_BOTH : 0;
}

static void a_repaired_field_is_the_fresh_one(void **state) {
    (void)state;
    Site site;
    Error error = {0};
    site_prepare(comm_world(), &site, random_rooms());
    choose_route_fields(&site);
    assert_true(site_build(&site, NULL, &error));
    RouteField kept;
    route_field_solve(&kept, &site, site.fields.items, ROUTE_WALL_COST);
    int local = 0;
    int cut_off = 0;
    for (int event = 0; event < EVENTS; event++) {
        int32_t before[EXITS + 2 * ROOMS];
        memcpy(before, site.barred, sizeof before);
        change_something(&site, event);
        local += repair(&site, kept.values, before) < 0.25;
        cut_off += event % 3 == 0 && compare_with_fresh(&site, kept.values) > 100;
    }
    assert_in_range(local, EVENTS / 2, EVENTS - 4);
    assert_true(cut_off > 5);
    route_field_free(&kept);
    site_free(&site);
}

int main(int argc, char **argv) {
    comm_start(&argc, &argv);
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_repaired_field_is_the_fresh_one)};
    int failed = RUN_TESTS(tests);
    comm_stop();
    return failed;
}
