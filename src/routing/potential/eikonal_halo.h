// Between the rounds of the solve, each patch reads the values that its neighbours have found.
#pragma once

#include "routing/potential/eikonal.h"

INLINE float value_at_place(const KernelContext *context, int32_t layer, GridCell place) {
    const Potential *potential = potential_of(context);
    if (place.tile == GHOST) {
        return lane_float(
            as_floats(
                splat_int(potential->ghosts[(int64_t)place.cell * potential->layer_count + layer])),
            0);
    }
    int64_t patch = (int64_t)place.tile * potential->layer_count + layer;
    return potential->values[patch * grid_size(&context->site_data) + place.cell];
}

// Returns a bit for each of the view's tiles whose values may have fallen. Reading an unchanged
// tile is harmless, so another rank's tile always counts. In round 0, all do.
INLINE uint32_t changed_tiles(const KernelContext *context, const View *view, int32_t layer) {
    const Potential *potential = potential_of(context);
    uint32_t changed = 0;
    for (int neighbour = 0; neighbour < 9; neighbour++) {
        int64_t other = view->around[neighbour];
        bool fresh = other >= context->site_data.tile_count ||
                     (other != NO_TILE &&
                      potential->swept[other * potential->layer_count + layer] == potential->round);
        changed |= (uint32_t)fresh << neighbour;
    }
    return changed;
}

// Whether a value in the rim could lower the node from which it lies in a direction, which is given
// in eighths of a turn.
INLINE bool lowers_node(const KernelContext *context, const PatchView *patch, int32_t cell,
                        float value, int eighth) {
    const int east[] = {1, 1, 0, -1, -1, -1, 0, 1};
    int north = east[(eighth + 6) % 8];
    int32_t node = cell - north * grid_side(&context->site_data) - east[eighth];
    if (patch->guidance_field) { // Under guidance a node's value may depend on a higher one.
        return patch->shapes[node] >> eighth & 1;
    }
    float margin = patch->values[node] - sweep_tolerance(context) - value;
    // A straight neighbour also counts as the side of a step along the rim.
    return margin > 0 && patch->shapes[node] >> eighth & 1 &&
           (eighth % 2 == 0 || step_cost(patch, node, (float)east[eighth], (float)north) < margin);
}

INLINE bool rim_matters(const KernelContext *context, const PatchView *patch, int32_t cell,
                        float value, int neighbour) {
    const int outward[] = {5, 6, 7, 4, 0, 0, 3, 2, 1};
    int eighth = outward[neighbour];
    return lowers_node(context, patch, cell, value, eighth) ||
           (eighth % 2 == 0 && (lowers_node(context, patch, cell, value, eighth + 1) ||
                                lowers_node(context, patch, cell, value, (eighth + 7) % 8)));
}

// This and the next function return the lowest new value that could lower a node.
INLINE float read_halo_at_rim(const KernelContext *context, const PatchView *patch, int neighbour) {
    Span rim_cells = potential_of(context)->tile_rims[9 * (int64_t)patch->tile_number + neighbour];
    float tolerance = sweep_tolerance(context);
    float lowest_new = UNREACHED;
    for (int32_t t = rim_cells.first + team_rank(); t < rim_cells.first + rim_cells.count;
         t += team_size()) {
        RimCell rim_cell = potential_of(context)->rim_cells[t];
        float value = value_at_place(context, patch->layer_number, rim_cell.source);
        if (value < patch->values[rim_cell.cell] - tolerance) {
            patch->values[rim_cell.cell] = value;
            lowest_new =
                value < lowest_new && rim_matters(context, patch, rim_cell.cell, value, neighbour)
                    ? value
                    : lowest_new;
        }
    }
    return team_lowest(lowest_new);
}

INLINE float read_halo_at_links(const KernelContext *context, const PatchView *patch) {
    const Potential *potential = potential_of(context);
    float lowest_new = UNREACHED;
    for (int32_t i = patch->outlets.first + team_rank();
         i < patch->outlets.first + patch->outlets.count; i += team_size()) {
        const Outlet *outlet = potential->outlets + i;
        float value = outlet->source.tile == NO_TILE
                          ? UNREACHED
                          : value_at_place(context, patch->layer_number, outlet->source);
        if (value < potential->outlet_values[i] - sweep_tolerance(context)) {
            potential->outlet_values[i] = value;
            bool matters = value_by_outlet(context, patch, i) < patch->values[outlet->cell];
            lowest_new = matters && value < lowest_new ? value : lowest_new;
        }
    }
    return team_lowest(lowest_new);
}

INLINE void raise_pending(int64_t *pending, float value) {
    *pending = priority_of(value) > *pending ? priority_of(value) : *pending;
}

// A work item is a patch.
INLINE void kernel_eikonal_halo(const PotentialArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    int64_t pending = potential_of(context)->pending[batch.tile];
    PatchView patch = view_patch(context, batch.tile);
    const View *views = context->site_data.views + patch.tile->views.first;
    for (uint32_t changed = changed_tiles(context, views, patch.layer_number); changed;) {
        raise_pending(&pending, read_halo_at_rim(context, &patch, take_bit(&changed)));
    }
    uint32_t beyond_links = 0;
    for (int v = 1; v < patch.tile->views.count; v++) {
        beyond_links |= changed_tiles(context, views + v, patch.layer_number);
    }
    if (beyond_links) {
        raise_pending(&pending, read_halo_at_links(context, &patch));
    }
    if (pending > 0 && team_rank() == 0) {
        potential_of(context)->pending[batch.tile] = pending;
        shared_raise(potential_of(context)->front, pending);
    }
}
