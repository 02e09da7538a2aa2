// Goes through the people of a view who may be in a box, in an order that depends only on where
// they are.
#pragma once

#include "core/agents/bins.h"

// Columns and strips count from the south-west corner of the view's nine tiles.
typedef struct {
    const int32_t *bin_start, *around;
    int32_t left, right, top;
    int32_t strip, east; // of the next run of people
} BinScan;

INLINE int32_t clamp_int(int32_t value, int32_t low, int32_t high) {
    int32_t raised = value < low ? low : value;
    return raised > high ? high : raised;
}

INLINE BinScan start_bins(const KernelContext *context, const Tile *tile, const View *view,
                          Bounds box) {
    float size = context->site_data.tile_size;
    int32_t west = (tile->column - 1) * TILE_COLUMNS;
    int32_t south = (tile->row - 1) * TILE_STRIPS;
    BinScan scan;
    scan.bin_start = context->bin_start;
    scan.around = view->around;
    scan.left =
        clamp_int(lane_int(column_at(size, splat(box.left)), 0) - west, 0, 3 * TILE_COLUMNS - 1);
    scan.right =
        clamp_int(lane_int(column_at(size, splat(box.right)), 0) - west, 0, 3 * TILE_COLUMNS - 1);
    scan.strip =
        clamp_int(lane_int(strip_at(size, splat(box.bottom)), 0) - south, 0, 3 * TILE_STRIPS - 1);
    scan.top =
        clamp_int(lane_int(strip_at(size, splat(box.top)), 0) - south, 0, 3 * TILE_STRIPS - 1);
    scan.east = scan.left >> COLUMN_BITS;
    return scan;
}

// Moves on to the people of the next strip in one tile. Returns false after the last.
INLINE bool next_people(BinScan *scan, Span *people) {
    while (scan->strip <= scan->top) {
        int32_t strip = scan->strip;
        int32_t east = scan->east++;
        if (east == scan->right >> COLUMN_BITS) {
            scan->strip++;
            scan->east = scan->left >> COLUMN_BITS;
        }
        int32_t tile = scan->around[(strip >> STRIP_BITS) * 3 + east];
        if (tile != NO_TILE) {
            int32_t from = clamp_int(scan->left - east * TILE_COLUMNS, 0, TILE_COLUMNS - 1);
            int32_t to = clamp_int(scan->right - east * TILE_COLUMNS, 0, TILE_COLUMNS - 1);
            const int32_t *start = scan->bin_start + (int64_t)tile * TILE_BINS +
                                   (int64_t)(strip & (TILE_STRIPS - 1)) * TILE_COLUMNS;
            start += strip & 1 ? TILE_COLUMNS - 1 - to : from;
            people->first = start[0];
            people->count = start[to - from + 1] - start[0];
            return true;
        }
    }
    return false;
}
