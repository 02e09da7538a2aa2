// Between the rounds of the solve, each patch takes in what its neighbours have found.
#pragma once

#include "routing/potential/eikonal.h"

INLINE float value_at_place(const KernelContext *step, int32_t layer, Place place) {
    const Potential *potential = potential_of(step);
    if (place.tile == GHOST) {
        return lane_float(
            as_floats(
                splat_int(potential->ghosts[(int64_t)place.cell * potential->layer_count + layer])),
            0);
    }
    int64_t patch = (int64_t)place.tile * potential->layer_count + layer;
    return potential->values[patch * grid_size(&step->site_data) + place.cell];
}

// Listening when there is no news changes nothing, so it is no harm that a tile of another rank
// always counts as news. In round 0, all do. Returns a bit for each of the view's tiles.
INLINE uint32_t news_in_view(const KernelContext *step, const View *view, int32_t layer) {
    const Potential *potential = potential_of(step);
    uint32_t news = 0;
    for (int slot = 0; slot < 9; slot++) {
        int64_t other = view->around[slot];
        bool fresh = other >= step->site_data.tile_count ||
                     (other != NO_TILE &&
                      potential->swept[other * potential->layer_count + layer] == potential->round);
        news |= (uint32_t)fresh << slot;
    }
    return news;
}

// Whether a value in the rim could lower the node from which it lies in a direction, in eighths.
INLINE bool lowers_node(const KernelContext *step, const PatchView *patch, int32_t cell,
                        float value, int eighth) {
    const int east[] = {1, 1, 0, -1, -1, -1, 0, 1};
    int north = east[(eighth + 6) % 8];
    int32_t node = cell - north * grid_side(&step->site_data) - east[eighth];
    if (patch->guidance_field) { // where a node's value may rest on a higher one
        return patch->shapes[node] >> eighth & 1;
    }
    float margin = patch->values[node] - sweep_tolerance(step) - value;
    // A straight neighbour also counts as the side of a step along the rim.
    return margin > 0 && patch->shapes[node] >> eighth & 1 &&
           (eighth % 2 == 0 || step_cost(patch, node, (float)east[eighth], (float)north) < margin);
}

INLINE bool rim_matters(const KernelContext *step, const PatchView *patch, int32_t cell,
                        float value, int slot) {
    const int outward[] = {5, 6, 7, 4, 0, 0, 3, 2, 1};
    int eighth = outward[slot];
    return lowers_node(step, patch, cell, value, eighth) ||
           (eighth % 2 == 0 && (lowers_node(step, patch, cell, value, eighth + 1) ||
                                lowers_node(step, patch, cell, value, (eighth + 7) % 8)));
}

// Both return the lowest news that matters.
INLINE float read_halo_at_rim(const KernelContext *step, const PatchView *patch, int slot) {
    Span taps = potential_of(step)->tile_taps[9 * (int64_t)patch->tile_number + slot];
    float tolerance = sweep_tolerance(step);
    float lowest_news = UNREACHED;
    for (int32_t t = taps.first; t < taps.first + taps.count; t++) {
        Tap tap = potential_of(step)->taps[t];
        float value = value_at_place(step, patch->layer_number, tap.source);
        if (value < patch->values[tap.cell] - tolerance) {
            patch->values[tap.cell] = value;
            lowest_news = value < lowest_news && rim_matters(step, patch, tap.cell, value, slot)
                              ? value
                              : lowest_news;
        }
    }
    return lowest_news;
}

INLINE float read_halo_at_links(const KernelContext *step, const PatchView *patch) {
    const Potential *potential = potential_of(step);
    float lowest_news = UNREACHED;
    for (int32_t i = patch->inlets.first; i < patch->inlets.first + patch->inlets.count; i++) {
        const Inlet *inlet = potential->inlets + i;
        float value = inlet->source.tile == NO_TILE
                          ? UNREACHED
                          : value_at_place(step, patch->layer_number, inlet->source);
        if (value < potential->inlet_values[i] - sweep_tolerance(step)) {
            potential->inlet_values[i] = value;
            bool matters = value_by_inlet(step, patch, i) < patch->values[inlet->cell];
            lowest_news = matters && value < lowest_news ? value : lowest_news;
        }
    }
    return lowest_news;
}

INLINE void note_news(int64_t *pending, float value) {
    *pending = urgency_of(value) > *pending ? urgency_of(value) : *pending;
}

// An item is a patch.
INLINE void kernel_eikonal_halo(const PotentialArguments *arguments, Batch batch) {
    const KernelContext *step = &arguments->context;
    int64_t *pending = potential_of(step)->pending + batch.tile;
    PatchView patch = view_patch(step, batch.tile);
    const View *views = step->site_data.views + patch.tile->views.first;
    for (uint32_t news = news_in_view(step, views, patch.layer_number); news;) {
        note_news(pending, read_halo_at_rim(step, &patch, take_bit(&news)));
    }
    uint32_t beyond_links = 0;
    for (int v = 1; v < patch.tile->views.count; v++) {
        beyond_links |= news_in_view(step, views + v, patch.layer_number);
    }
    if (beyond_links) {
        note_news(pending, read_halo_at_links(step, &patch));
    }
    if (*pending > 0) {
        shared_raise(potential_of(step)->front, *pending);
    }
}
