// Which tiles see each other, and how many people start in each.
#include "site/tiling.h"

enum { WEIGHT_SAMPLES = 8 }; // along a tile's side

typedef LIST(int64_t) PairList; // a tile in the upper half, its neighbour in the lower

// On that floor, the tile at the key's place and the eight round it, in order. Some are NO_TILE.
static void find_around(const Tiling *tiling, TileKey key, int32_t floor, int32_t around[9]) {
    for (int slot = 0; slot < 9; slot++) {
        around[slot] = tiling_find(
            tiling, (TileKey){floor, key.row + slot / 3 - 1, key.column + slot % 3 - 1});
    }
}

static void join_across(const Tiling *tiling, TileKey key, int32_t floor, PairList *pairs) {
    int64_t tile = tiling_find(tiling, key);
    int32_t around[9];
    find_around(tiling, key, floor, around);
    for (int slot = 0; slot < 9 && tile != NO_TILE && floor != key.floor; slot++) {
        if (around[slot] != NO_TILE) {
            LIST_PUSH(*pairs, tile << 32 | around[slot]);
            LIST_PUSH(*pairs, (int64_t)around[slot] << 32 | tile);
        }
    }
}

static void join_at_link(const Tiling *tiling, const Layout *layout, int32_t floor,
                         const Gate *gate, PairList *pairs) {
    const Scenario *scenario = layout->scenario;
    int32_t across = floor_across(scenario->links + gate_link(scenario, gate), floor);
    double size = tiling->size;
    Box box = box_grown(edge_box(gate->edge), layout->margin + size);
    for (int32_t row = floor_div(box.low.y, size); row <= floor_div(box.high.y, size); row++) {
        for (int32_t column = floor_div(box.low.x, size); column <= floor_div(box.high.x, size);
             column++) {
            TileKey key = {floor, row, column};
            if (gate_matters(layout, gate, key)) {
                join_across(tiling, key, across, pairs);
            }
        }
    }
}

static int compare_pairs(const void *left, const void *right) {
    int64_t a = *(const int64_t *)left;
    int64_t b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

// The tiles that see each other through links, in order. Some pairs are there twice.
static PairList linked_pairs(const Tiling *tiling, const Layout *layout) {
    PairList pairs = {0};
    LIST_RESERVE(pairs, 1);
    for (int32_t floor = 0; floor < layout->scenario->floor_count; floor++) {
        const GateList *gates = &layout->floors[floor].gates;
        for (size_t g = 0; g < gates->count; g++) {
            if (gates->items[g].kind == GATE_LINK) {
                join_at_link(tiling, layout, floor, gates->items + g, &pairs);
            }
        }
    }
    qsort(pairs.items, pairs.count, sizeof *pairs.items, compare_pairs);
    return pairs;
}

static void connect_tiles(const Tiling *tiling, const Layout *layout, TileGraph *graph) {
    PairList pairs = linked_pairs(tiling, layout);
    graph->start = NEW(int32_t, tiling->count + 1);
    graph->adjacent = NEW(int32_t, 8UL * tiling->count + pairs.count);
    int32_t count = 0;
    size_t p = 0;
    for (int32_t tile = 0; tile < tiling->count; tile++) {
        int32_t around[9];
        find_around(tiling, tiling->keys[tile], tiling->keys[tile].floor, around);
        for (int slot = 0; slot < 9; slot++) {
            if (around[slot] != NO_TILE && around[slot] != tile) {
                graph->adjacent[count++] = around[slot];
            }
        }
        for (; p < pairs.count && pairs.items[p] >> 32 == tile; p++) {
            if (p == 0 || pairs.items[p] != pairs.items[p - 1]) {
                graph->adjacent[count++] = (int32_t)(pairs.items[p] & INT32_MAX);
            }
        }
        graph->start[tile + 1] = count;
    }
    free(pairs.items);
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

TileGraph tiling_graph(const Tiling *tiling, const Layout *layout) {
    const Scenario *scenario = layout->scenario;
    TileGraph graph = {.count = tiling->count,
                       .people = NEW(int32_t, tiling->count),
                       .floor = NEW(int32_t, tiling->count)};
    connect_tiles(tiling, layout, &graph);
    double *people = NEW(double, tiling->count);
    for (int g = 0; g < scenario->group_count; g++) {
        const Group *group = scenario->groups + g;
        if (group->count > 0) {
            (group->positions ? weigh_listed : weigh_area)(tiling, group, people);
        }
    }
    for (int32_t tile = 0; tile < tiling->count; tile++) {
        graph.people[tile] = (int32_t)people[tile];
        graph.floor[tile] = tiling->keys[tile].floor;
    }
    free(people);
    return graph;
}
