// Which tiles see each other: those side by side, and those on the two sides of a link.
#include "site/tiles/tiling.h"

// Finds the tile at the key's place on that floor and the eight round it, in order. Some are
// NO_TILE.
static void find_around(const Tiling *tiling, TileKey key, int32_t floor, int32_t around[9]) {
    for (int n = 0; n < 9; n++) {
        around[n] =
            tiling_find(tiling, (TileKey){floor, key.row + n / 3 - 1, key.column + n % 3 - 1});
    }
}

static void join_across(const Tiling *tiling, TileKey key, int32_t floor, PairList *pairs) {
    int64_t tile = tiling_find(tiling, key);
    int32_t around[9];
    find_around(tiling, key, floor, around);
    for (int n = 0; n < 9 && tile != NO_TILE && floor != key.floor; n++) {
        if (around[n] != NO_TILE) {
            LIST_PUSH(*pairs, tile << 32 | around[n]);
            LIST_PUSH(*pairs, (int64_t)around[n] << 32 | tile);
        }
    }
}

static void join_at_link(const Tiling *tiling, const Layout *layout, int32_t floor,
                         const CrossingLine *line, PairList *pairs) {
    const Scenario *scenario = layout->scenario;
    int32_t across = floor_across(scenario->links + line_link(scenario, line), floor);
    double size = tiling->size;
    Box box = box_grown(edge_box(line->edge), layout->margin + size);
    for (int32_t row = floor_div(box.low.y, size); row <= floor_div(box.high.y, size); row++) {
        for (int32_t column = floor_div(box.low.x, size); column <= floor_div(box.high.x, size);
             column++) {
            TileKey key = {floor, row, column};
            if (line_matters(layout, line, key)) {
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

void tiling_link(Tiling *tiling, const Layout *layout) {
    PairList pairs = {0};
    LIST_RESERVE(pairs, 1);
    for (int32_t floor = 0; floor < layout->scenario->floor_count; floor++) {
        const LineList *lines = &layout->floors[floor].lines;
        for (size_t l = 0; l < lines->count; l++) {
            if (lines->items[l].kind == LINE_LINK) {
                join_at_link(tiling, layout, floor, lines->items + l, &pairs);
            }
        }
    }
    qsort(pairs.items, pairs.count, sizeof *pairs.items, compare_pairs);
    size_t kept = 0;
    for (size_t p = 0; p < pairs.count; p++) {
        if (kept == 0 || pairs.items[p] != pairs.items[kept - 1]) {
            pairs.items[kept++] = pairs.items[p];
        }
    }
    pairs.count = kept;
    tiling->linked = pairs;
}

static size_t first_pair_from(const PairList *pairs, int64_t tile) {
    size_t low = 0;
    for (size_t high = pairs->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (pairs->items[middle] >> 32 < tile) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

void tiling_add_adjacent(const Tiling *tiling, int32_t tile, TileList *list) {
    TileKey key = tiling_key(tiling, tile);
    int32_t around[9];
    find_around(tiling, key, key.floor, around);
    for (int n = 0; n < 9; n++) {
        if (around[n] != NO_TILE && around[n] != tile) {
            LIST_PUSH(*list, around[n]);
        }
    }
    const PairList *pairs = &tiling->linked;
    for (size_t p = first_pair_from(pairs, tile); p < pairs->count && pairs->items[p] >> 32 == tile;
         p++) {
        LIST_PUSH(*list, (int32_t)(pairs->items[p] & INT32_MAX));
    }
}
