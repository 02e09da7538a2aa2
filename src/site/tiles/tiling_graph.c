// The graph of tiles that is partitioned among the ranks, weighted by the people who start in each.
#include "site/tiles/tiling.h"

#include "partition/comm/comm.h"

enum { WEIGHT_SAMPLES = 8 }; // along a tile's side

static void connect_tiles(const Tiling *tiling, TileGraph *graph) {
    TileList adjacent = {0};
    LIST_RESERVE(adjacent, 8UL * tiling->count + tiling->linked.count + 1);
    graph->start = NEW(int32_t, tiling->count + 1);
    graph->floor = NEW(int32_t, tiling->count);
    for (int32_t tile = 0; tile < tiling->count; tile++) {
        tiling_add_adjacent(tiling, tile, &adjacent);
        graph->start[tile + 1] = (int32_t)adjacent.count;
        graph->floor[tile] = tiling_key(tiling, tile).floor;
    }
    graph->adjacent = adjacent.items;
}

// Samples the area: the weights need only be about right.
static void weigh_area(const Tiling *tiling, const Group *group, double *people) {
    double spacing = tiling->size / WEIGHT_SAMPLES;
    double each = smaller(group->count * spacing * spacing / group->area.area, group->count);
    Box box = group->area.bounds;
    WallIndex area = index_shape(&group->area, tiling->size);
    int32_t first = floor_div(box.low.x, spacing);
    int32_t count = floor_div(box.high.x, spacing) - first + 1;
    bool *inside = NEW(bool, count);
    for (int32_t row = floor_div(box.low.y, spacing); row <= floor_div(box.high.y, spacing);
         row++) {
        shape_scan(&area, (row + 0.5) * spacing, spacing, first, count, inside);
        int32_t tile_row = floor_div(row, WEIGHT_SAMPLES);
        int32_t tile = NO_TILE;
        for (int32_t i = 0; i < count; i++) {
            if (i == 0 || (first + i) % WEIGHT_SAMPLES == 0) {
                tile = tiling_find(tiling, (TileKey){group->floor, tile_row,
                                                     floor_div(first + i, WEIGHT_SAMPLES)});
            }
            if (inside[i] && tile != NO_TILE) {
                people[tile] += each;
            }
        }
    }
    free(inside);
    wall_index_free(&area);
}

static void weigh_listed(const Tiling *tiling, const Group *group, double *people) {
    for (int32_t p = 0; p < group->count; p++) {
        int32_t tile =
            tiling_locate(tiling, group->floor, group->positions[p].x, group->positions[p].y);
        if (tile != NO_TILE) {
            people[tile]++;
        }
    }
}

static void weigh_tiles(const Tiling *tiling, const Scenario *scenario, TileGraph *graph) {
    double *people = NEW(double, tiling->count);
    for (int g = 0; g < scenario->group_count; g++) {
        const Group *group = scenario->groups + g;
        if (group->count > 0) {
            (group->positions ? weigh_listed : weigh_area)(tiling, group, people);
        }
    }
    for (int32_t tile = 0; tile < tiling->count; tile++) {
        graph->people[tile] = (int32_t)people[tile];
    }
    free(people);
}

static void add_adjacent(const void *tiling, int32_t tile, TileList *list) {
    tiling_add_adjacent(tiling, tile, list);
}

TileGraph tiling_graph(const Comm *comm, const Tiling *tiling, const Layout *layout) {
    TileGraph graph = {.count = tiling->count,
                       .people = NEW(int32_t, tiling->count),
                       .add_adjacent = add_adjacent,
                       .source = tiling};
    if (comm_rank(comm) == 0) {
        connect_tiles(tiling, &graph);
        weigh_tiles(tiling, layout->scenario, &graph);
    }
    return graph;
}
