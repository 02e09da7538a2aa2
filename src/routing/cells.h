// Runs of a tile's route cells, a cell to a lane. Columns and rows count from 0 without the rim.
#pragma once

#include "site/walls/near_walls.h"

INLINE int32_t grid_side(const Terrain *terrain) {
    return terrain->tile_cells + 2;
}

INLINE int64_t grid_size(const Terrain *terrain) {
    return (int64_t)grid_side(terrain) * grid_side(terrain);
}

// Up to LANES cells of a row, as a batch of a grid's array.
INLINE Batch run_among(int32_t cells, int32_t column, int32_t row) {
    int32_t left = cells - column;
    Batch run = {(row + 1) * (cells + 2) + column + 1, left < LANES ? left : LANES, NO_TILE};
    return run;
}

INLINE Batch cell_run(const Terrain *terrain, int32_t column, int32_t row) {
    return run_among(terrain->tile_cells, column, row);
}

INLINE Vec cell_centres(const Terrain *terrain, const Tile *tile, int32_t column, int32_t row) {
    Ints east = lane_numbers() + (tile->column * terrain->tile_cells + column);
    Ints north = splat_int(tile->row * terrain->tile_cells + row);
    return times(vec(to_floats(east) + 0.5F, to_floats(north) + 0.5F), splat(terrain->cell_size));
}

// From the low and the high half of a word, both signed.
INLINE Vec unpack_halves(Ints word, float unit_size) {
    return times(vec(to_floats(((word & 0xFFFF) ^ 0x8000) - 0x8000), to_floats(word >> 16)),
                 splat(unit_size));
}

// m from a cell's centre to its node.
INLINE Vec node_shift(const Terrain *terrain, Ints shape) {
    Ints east = (((shape >> 8) & 0xFF) ^ 0x80) - 0x80;
    Ints north = (((shape >> 16) & 0xFF) ^ 0x80) - 0x80;
    return times(vec(to_floats(east), to_floats(north)), splat(terrain->cell_size / SHIFT_UNITS));
}

// 1 for a body that touches a wall, 0 from half a metre off.
INLINE Floats wall_nearness(Ints shape) {
    return to_floats((shape >> 24) & 0xFF) * (1.0F / NEARNESS_UNITS);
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
            hidden = hidden | screened_by(wall_edge(walls, w), eye, point);
        }
    }
    return hidden;
}

// One patch's part of everything.
typedef struct {
    int32_t tile_number, layer_number;
    int64_t size; // of a plane
    const Tile *tile;
    const Layer *layer;
    const int32_t *shapes;
    const float *wall_costs;
    Span inlets;
    const int32_t *guidance_field; // NULL where there is no guidance
    int32_t *step_costs;
    float *values;
} PatchView;

INLINE PatchView view_patch(const KernelContext *step, int32_t patch) {
    const Potential *potential = &step->potential;
    int64_t size = grid_size(&step->terrain);
    PatchView view;
    view.size = size;
    view.tile_number = patch / potential->layer_count;
    view.layer_number = patch % potential->layer_count;
    view.tile = step->terrain.tiles + view.tile_number;
    view.layer = potential->layers + view.layer_number;
    view.shapes = potential->shapes + potential->patches[patch].mesh * size;
    view.wall_costs = potential->wall_costs + potential->patches[patch].mesh * size;
    view.inlets = potential->patches[patch].inlets;
    view.guidance_field = NULL;
    if (potential->guidance_field && potential->guidance_field[patch] >= 0) {
        view.guidance_field = potential->guidance_field +
                              (int64_t)step->terrain.tile_count * potential->layer_count +
                              potential->guidance_field[patch] * size * GUIDANCE_WORDS;
    }
    view.step_costs = potential->step_costs + patch * size * COST_WORDS;
    view.values = potential->values + patch * size;
    return view;
}

// As `Potential` explains.
INLINE int64_t urgency_of(float value) {
    return value < UNREACHED ? INT32_MAX - lane_int(as_ints(splat(value)), 0) : 0;
}

INLINE float value_of_urgency(int64_t urgency) {
    return urgency > 0 ? lane_float(as_floats(splat_int((int32_t)(INT32_MAX - urgency))), 0)
                       : UNREACHED;
}
