#include "site/tiles/tiling.h"

#include "core/agents/bins.h"

#include <assert.h>

// A person may stand this many m off the outline, in a doorway drawn a little beside it.
#define OVERHANG (3 * SCENARIO_SNAP)

static void mark_outline(const WallList *edges, int32_t row, double size, int32_t first,
                         bool *used) {
    for (size_t e = 0; e < edges->count; e++) {
        Edge edge = edges->items[e].edge;
        Box box = box_grown(edge_box(edge), OVERHANG);
        for (int32_t column = floor_div(box.low.x, size); column <= floor_div(box.high.x, size);
             column++) {
            used[column - first] |=
                edge_touches_box(edge, box_grown(tile_box(column, row, size), OVERHANG));
        }
    }
}

static void tile_floor(const Layout *layout, int32_t floor, Tiling *tiling) {
    double size = layout->scenario->tile;
    const WallIndex *outline = &layout->floors[floor].outline;
    Box box = box_grown(layout->scenario->floors[floor].walkable.bounds, 2 * OVERHANG);
    int32_t first = floor_div(box.low.x, size);
    int32_t count = floor_div(box.high.x, size) - first + 1;
    bool *used = NEW(bool, count);
    for (int32_t row = floor_div(box.low.y, size); row <= floor_div(box.high.y, size); row++) {
        shape_scan(outline, (row + 0.5) * size, size, first, count, used);
        for (int32_t near = row - 1; near <= row + 1; near++) {
            mark_outline(walls_in_row(outline, near), row, size, first, used);
        }
        for (int32_t i = 0; i < count; i++) {
            if (used[i] && (i == 0 || !used[i - 1])) {
                LIST_PUSH(tiling->runs, (TileRun){{floor, row, first + i}, tiling->count, 0});
            }
            if (used[i]) {
                tiling->runs.items[tiling->runs.count - 1].count++;
                tiling->count++;
            }
        }
    }
    free(used);
}

void tiling_create(Tiling *tiling, const Layout *layout) {
    *tiling = (Tiling){.size = layout->scenario->tile};
    for (int32_t floor = 0; floor < layout->scenario->floor_count; floor++) {
        tile_floor(layout, floor, tiling);
    }
    tiling_link(tiling, layout);
}

void tiling_free(Tiling *tiling) {
    free(tiling->runs.items);
    free(tiling->linked.items);
}

static int compare_with_run(const void *tile, const void *item) {
    const TileRun *run = item;
    int32_t place = *(const int32_t *)tile - run->first;
    return (place >= run->count) - (place < 0);
}

TileKey tiling_key(const Tiling *tiling, int32_t tile) {
    assert(tile >= 0 && tile < tiling->count);
    const TileRun *run =
        bsearch(&tile, tiling->runs.items, tiling->runs.count, sizeof *run, compare_with_run);
    return (TileKey){run->start.floor, run->start.row, run->start.column + (tile - run->first)};
}

static bool ends_before(const TileRun *run, TileKey key) {
    if (run->start.floor != key.floor) {
        return run->start.floor < key.floor;
    }
    return run->start.row != key.row ? run->start.row < key.row
                                     : run->start.column + run->count <= key.column;
}

// Returns the run that has the key, or else the next, or NULL after the last.
static const TileRun *run_from(const Tiling *tiling, TileKey key) {
    size_t low = 0;
    for (size_t high = tiling->runs.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (ends_before(tiling->runs.items + middle, key)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < tiling->runs.count ? tiling->runs.items + low : NULL;
}

int32_t tiling_find(const Tiling *tiling, TileKey key) {
    const TileRun *run = run_from(tiling, key);
    bool has_it = run && run->start.floor == key.floor && run->start.row == key.row &&
                  run->start.column <= key.column;
    return has_it ? run->first + (key.column - run->start.column) : NO_TILE;
}

int32_t tiling_row_start(const Tiling *tiling, int32_t floor, int32_t row) {
    const TileRun *run = run_from(tiling, (TileKey){floor, row, INT32_MIN});
    return run ? run->first : tiling->count;
}

int32_t tiling_locate(const Tiling *tiling, int32_t floor, float x, float y) {
    float size = (float)tiling->size;
    return tiling_find(tiling, (TileKey){floor, strip_at(size, y) >> STRIP_BITS,
                                         column_at(size, x) >> COLUMN_BITS});
}

bool line_matters(const Layout *layout, const CrossingLine *line, TileKey key) {
    return edge_touches_box(
        line->edge,
        box_grown(tile_box(key.column, key.row, layout->scenario->tile), layout->margin));
}
