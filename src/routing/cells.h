// Runs of a tile's route cells, with one cell in each lane. Columns and rows count from 0, without
// the rim of one cell that surrounds the tile.
#pragma once

#include "site/walls/near_walls.h"

INLINE int32_t grid_side(const SiteData *site_data) {
    return site_data->tile_cells + 2;
}

INLINE int64_t grid_size(const SiteData *site_data) {
    return (int64_t)grid_side(site_data) * grid_side(site_data);
}

// Returns up to LANES cells of a row, as a batch of a grid's array.
INLINE Batch run_among(int32_t cells, int32_t column, int32_t row) {
    int32_t left = cells - column;
    Batch run = {(row + 1) * (cells + 2) + column + 1, left < LANES ? left : LANES, NO_TILE};
    return run;
}

INLINE Batch cell_run(const SiteData *site_data, int32_t column, int32_t row) {
    return run_among(site_data->tile_cells, column, row);
}

INLINE Vec cell_centres(const SiteData *site_data, const Tile *tile, int32_t column, int32_t row) {
    Ints east = lane_numbers() + (tile->column * site_data->tile_cells + column);
    Ints north = splat_int(tile->row * site_data->tile_cells + row);
    return times(vec(to_floats(east) + 0.5F, to_floats(north) + 0.5F), splat(site_data->cell_size));
}

// Unpacks a vector from the low and the high half of a word, which are both signed.
INLINE Vec unpack_halves(Ints word, float unit_size) {
    return times(vec(to_floats(((word & 0xFFFF) ^ 0x8000) - 0x8000), to_floats(word >> 16)),
                 splat(unit_size));
}

// Whether a wall of the span stands between each eye and one point.
STAGE Mask hidden_from(const Walls *walls, Span span, Vec eye, float x, float y, float reach) {
    Bounds bounds = {x - reach, y - reach, x + reach, y + reach};
    Vec point = vec_splat(x, y);
    Mask hidden = no_lane();
    WallScan scan;
    for (start_scan(&scan, walls, span, bounds); next_walls(&scan);) {
        while (scan.found) {
            int64_t w = take_wall(&scan, &scan.found);
            hidden = hidden | occluded_by(wall_edge(walls, w), eye, point);
        }
    }
    return hidden;
}
