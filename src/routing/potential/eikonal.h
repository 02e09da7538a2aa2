// The rounds of the dynamic potential's eikonal solve, which potential_solver.c runs. A work item
// is a patch. Values only ever fall, and each is the cost of a real route. So wherever the solve
// stops, every node has a lower neighbour.
#pragma once

#include "routing/potential/sweeping.h"

// Resets the values from `invalid_from` up to UNREACHED. Returns the lowest value kept, and raises
// `highest_lost`.
INLINE float reset_values_from(float *values, int32_t count, float invalid_from,
                               float *highest_lost) {
    Floats kept = splat(UNREACHED);
    Floats lost = splat(*highest_lost);
    for (int32_t first = team_start(); first < count; first += team_stride()) {
        Batch run = {first, count - first < LANES ? count - first : LANES, NO_TILE};
        Floats value = read_floats(values, run);
        Mask stays = below(value, splat(invalid_from));
        lost = choose(negate(stays) & below(value, splat(UNREACHED)), maximum(lost, value), lost);
        value = choose(stays, value, splat(UNREACHED));
        kept = minimum(kept, value);
        write_floats(values, run, value);
    }
    *highest_lost = -team_lowest(-highest(lost));
    return team_lowest(lowest(kept));
}

// Starts from the last solution. A value depends only on lower ones, so all values below the lowest
// node whose cost has risen still hold.
INLINE void kernel_reopen(const PotentialArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const Potential *potential = potential_of(context);
    PatchView patch = view_patch(context, batch.tile);
    float invalid_from = value_of_priority(potential->invalid_from[patch.layer_number]);
    if (invalid_from < UNREACHED) {
        float lost = -1;
        float kept = reset_values_from(patch.values, (int32_t)grid_size(&context->site_data),
                                       invalid_from, &lost);
        reset_values_from(potential->outlet_values + patch.outlets.first, patch.outlets.count,
                          invalid_from, &lost);
        bool has_start = kept < UNREACHED || patch.outlets.count > 0 || goal_near(context, &patch);
        int64_t *pending = potential->pending + batch.tile;
        int64_t restart = lost >= 0 || invalid_from == 0 ? priority_of(invalid_from) : 0;
        if (team_rank() == 0) {
            *pending = !has_start ? 0 : *pending > restart ? *pending : restart;
        }
    }
}

INLINE void seed_from_outlets(const KernelContext *context, const PatchView *patch, bool *fell) {
    for (int32_t i = patch->outlets.first; i < patch->outlets.first + patch->outlets.count; i++) {
        float *value = patch->values + potential_of(context)->outlets[i].cell;
        float by_outlet = value_by_outlet(context, patch, i);
        if (by_outlet < *value) {
            *value = by_outlet;
            *fell = true;
        }
    }
}

INLINE void seed_from_goal(const KernelContext *context, const PatchView *patch, const float *goal,
                           bool *fell) {
    const SiteData *site_data = &context->site_data;
    for (int32_t row = 0; row < site_data->tile_cells; row++) {
        for (int32_t column = team_start(); column < site_data->tile_cells;
             column += team_stride()) {
            Batch run = cell_run(site_data, column, row);
            Floats value = read_floats(patch->values, run);
            Floats way = way_to_goal(context, patch, goal, column, row);
            *fell = *fell || batch_bits(run, below(way, value));
            write_floats(patch->values, run, minimum(value, way));
        }
    }
}

// Tiles take turns in red-black order, so that each starts from fresh neighbours.
INLINE bool takes_part(const KernelContext *context, int32_t patch) {
    const Potential *potential = potential_of(context);
    if (potential->pending[patch] < priority_of(potential->limit)) {
        return false;
    }
    const Tile *tile = context->site_data.tiles + patch / potential->layer_count;
    return ((tile->column + tile->row + potential->round) & 1) == 0;
}

INLINE void kernel_sweep(const PotentialArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const Potential *potential = potential_of(context);
    if (!takes_part(context, batch.tile)) {
        return;
    }
    PatchView patch = view_patch(context, batch.tile);
    float *transposed = potential->transposed + batch.tile * patch.size * TRANSPOSED_WORDS;
    for (int word = 0; word < COST_WORDS && potential->swept[batch.tile] == 0; word++) {
        transpose_grid((const float *)(void *)(patch.step_costs + word * patch.size),
                       transposed + word * patch.size, grid_side(&context->site_data));
    }
    bool fell = false;
    if (team_rank() == 0) { // Several outlets may share a cell.
        seed_from_outlets(context, &patch, &fell);
    }
    team_wait();
    const float *goal = goal_near(context, &patch);
    if (goal) {
        seed_from_goal(context, &patch, goal, &fell);
    }
    fell = team_any(fell);
    fell = sweep_until_converged(context, &patch, transposed) || fell;
    if (team_rank() == 0) {
        potential->pending[batch.tile] = 0;
        potential->swept[batch.tile] = fell ? potential->round : potential->swept[batch.tile];
    }
}
