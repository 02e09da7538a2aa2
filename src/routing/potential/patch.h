// One layer of the dynamic potential in one tile, as its kernels read it.
#pragma once

#include "routing/cells.h"
#include "routing/potential/potential_data.h"

// Returns the offset in m from a cell's centre to its node.
INLINE Vec node_shift(const SiteData *site_data, Ints shape) {
    Ints east = (((shape >> 8) & 0xFF) ^ 0x80) - 0x80;
    Ints north = (((shape >> 16) & 0xFF) ^ 0x80) - 0x80;
    return times(vec(to_floats(east), to_floats(north)), splat(site_data->cell_size / SHIFT_UNITS));
}

// Returns 1 for a body that touches a wall, and 0 from half a metre off.
INLINE Floats wall_nearness(Ints shape) {
    return to_floats((shape >> 24) & 0xFF) * (1.0F / NEARNESS_UNITS);
}

// Pointers to one patch's part of the potential's arrays.
typedef struct {
    int32_t tile_number, layer_number;
    int64_t size; // of a plane
    const Tile *tile;
    const Layer *layer;
    const int32_t *shapes;
    const float *wall_costs;
    Span outlets;
    const int32_t *guidance_field; // NULL where there is no guidance
    int32_t *step_costs;
    float *values;
} PatchView;

INLINE PatchView view_patch(const KernelContext *context, int32_t patch) {
    const Potential *potential = potential_of(context);
    int64_t size = grid_size(&context->site_data);
    PatchView view;
    view.size = size;
    view.tile_number = patch / potential->layer_count;
    view.layer_number = patch % potential->layer_count;
    view.tile = context->site_data.tiles + view.tile_number;
    view.layer = potential->layers + view.layer_number;
    view.shapes = potential->shapes + potential->patches[patch].mesh * size;
    view.wall_costs = potential->wall_costs + potential->patches[patch].mesh * size;
    view.outlets = potential->patches[patch].outlets;
    view.guidance_field = NULL;
    if (potential->guidance_field && potential->guidance_field[patch] >= 0) {
        view.guidance_field = potential->guidance_field +
                              (int64_t)context->site_data.tile_count * potential->layer_count +
                              potential->guidance_field[patch] * size * GUIDANCE_WORDS;
    }
    view.step_costs = potential->step_costs + patch * size * COST_WORDS;
    view.values = potential->values + patch * size;
    return view;
}

// These convert between values and priorities, which `Potential` explains.
INLINE int64_t priority_of(float value) {
    return value < UNREACHED ? INT32_MAX - lane_int(as_ints(splat(value)), 0) : 0;
}

INLINE float value_of_priority(int64_t priority) {
    return priority > 0 ? lane_float(as_floats(splat_int((int32_t)(INT32_MAX - priority))), 0)
                        : UNREACHED;
}
