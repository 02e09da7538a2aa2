// Turns the dynamic potential into the steering points that people follow. Where it has no route,
// as while a goal passes through a pillar, the old steering point stays.
#pragma once

#include "core/simd/team.h"
#include "routing/potential/stencil.h"

INLINE Ints pack_steering(Vec from_centre) {
    Vec units = times(from_centre, splat(1.0F / STEERING_UNIT));
    return to_ints(units.y) * 0x10000 | (to_ints(units.x) & 0xFFFF);
}

// Where the cheapest step from each node ends, between two neighbours given as offsets in the grid.
typedef struct {
    Floats value, share;
    Ints straight, diagonal;
    Vec way; // cells, between their centres
} Descent;

INLINE void try_cone(const PatchView *patch, int direction, int32_t side, Batch run,
                     StepCosts step_costs, Descent *best) {
    Cone cone = cone_towards(direction);
    int32_t forward = (direction % 2 ? side : 1) * (direction < 2 ? 1 : -1);
    int32_t upward = direction % 2 ? 1 : side;
    ConeStencil stencil = read_stencil(&cone, step_costs, patch->values + forward, upward,
                                       patch->guidance_field, run);
    Mask may_be_better = below(least_value(&stencil), best->value);
    if (!any_lane(may_be_better)) {
        return;
    }
    Way way = best_way(&stencil);
    Mask better = may_be_better & below(way.value, best->value);
    Floats onward = splat(direction < 2 ? 1.0F : -1.0F);
    Ints diagonal = choose_int(negative(way.sideways), splat_int(forward - upward),
                               splat_int(forward + upward));
    best->value = choose(better, way.value, best->value);
    best->share = choose(better, absolute(way.sideways), best->share);
    best->straight = choose_int(better, splat_int(forward), best->straight);
    best->diagonal = choose_int(better, diagonal, best->diagonal);
    best->way = choose_vec(
        better, direction % 2 ? vec(way.sideways, onward) : vec(onward, way.sideways), best->way);
}

// The four straight neighbours, by direction.
typedef struct {
    int32_t offset[4];
    Floats value[4]; // UNREACHED where there is no join
} Cross;

INLINE Cross cross_of(const PatchView *patch, int32_t side, Batch run, StepCosts step_costs) {
    Cross found = {{1, side, -1, -side}, {splat(0)}};
    for (int d = 0; d < 4; d++) {
        found.value[d] =
            choose(is_joined(step_costs, 2 * d), read_floats(patch->values + found.offset[d], run),
                   splat(UNREACHED));
    }
    return found;
}

INLINE Mask is_at_crease(const Cross *around, Floats value, float cell_size) {
    Floats along_x = absolute(around->value[0] + around->value[2] - 2.0F * value);
    Floats along_y = absolute(around->value[1] + around->value[3] - 2.0F * value);
    return above(maximum(along_x, along_y), splat(0.3F * cell_size));
}

INLINE Mask climbs(const Cross *around, Floats value, Vec way) {
    Mask higher = no_lane();
    for (int d = 0; d < 4; d++) {
        higher = higher | (positive(part_towards(way, d)) & at_least(around->value[d], value) &
                           below(around->value[d], splat(UNREACHED)));
    }
    return higher;
}

// Where guidance changes from cell to cell, a slanting step may lead over the corner of a higher
// neighbour that sends people back, round and round. There the step goes straight to the lowest
// neighbour. Returns the nodes whose steering point must be the next node, so that it does not lead
// on into such a corner.
STAGE Mask avoid_circles(const SiteData *site_data, const PatchView *patch, Batch run,
                         StepCosts step_costs, Descent *best) {
    Cross around = cross_of(patch, grid_side(site_data), run, step_costs);
    Floats value = read_floats(patch->values, run);
    Mask crease = is_at_crease(&around, value, site_data->cell_size);
    Mask doubtful = crease & climbs(&around, value, best->way);
    for (int d = 0; d < 4; d++) {
        Mask lower = doubtful & below(around.value[d], value);
        float onward = d < 2 ? 1.0F : -1.0F;
        value = minimum(value, around.value[d]);
        best->share = or_zero(negate(lower), best->share);
        best->straight = choose_int(lower, splat_int(around.offset[d]), best->straight);
        best->way =
            choose_vec(lower, d % 2 ? vec_splat(0, onward) : vec_splat(onward, 0), best->way);
    }
    return doubtful;
}

// Returns the steering point along the step between the nodes themselves, which may have been
// shifted within their cells.
INLINE Ints steering_along(const SiteData *site_data, const PatchView *patch, Batch run,
                           const Descent *descent, Mask keeps_near) {
    Ints shape = read_ints(patch->shapes, run);
    Floats nearness = wall_nearness(shape);
    Vec shift = node_shift(site_data, shape);
    Vec way = times(descent->way, splat(site_data->cell_size));
    Mask by_wall = positive(nearness);
    if (any_lane(by_wall)) {
        Vec straight = node_shift(
            site_data, gather_int(patch->shapes, batch_indices(run) + descent->straight));
        Vec diagonal = node_shift(
            site_data, gather_int(patch->shapes, batch_indices(run) + descent->diagonal));
        Vec end_shift = mix_vec(straight, diagonal, descent->share);
        way = choose_vec(by_wall, plus(way, minus(end_shift, shift)), way);
    }
    Floats distance = minimum((float)NEAREST_STEERING * site_data->cell_size * reciprocal(nearness),
                              splat((float)FURTHEST_STEERING));
    return pack_steering(plus(shift, choose_vec(keeps_near, way, times(unit(way), distance))));
}

INLINE void steer_run(const KernelContext *context, const PatchView *patch, int32_t *steering,
                      Batch run) {
    Floats value = read_floats(patch->values, run);
    Mask reached = below(value, splat(UNREACHED));
    if (!any_lane(reached)) {
        return;
    }
    StepCosts step_costs = read_step_costs(patch->step_costs, patch->size, run);
    // The best step costs no more than the node's value, up to the solver's tolerance.
    Floats bar = value * 1.0001F + 0.2F * context->site_data.cell_size;
    Descent best = {bar, splat(0), splat_int(0), splat_int(0), vec_splat(0, 0)};
    int32_t side = grid_side(&context->site_data);
    try_cone(patch, 0, side, run, step_costs, &best);
    try_cone(patch, 1, side, run, step_costs, &best);
    try_cone(patch, 2, side, run, step_costs, &best);
    try_cone(patch, 3, side, run, step_costs, &best);
    Mask keeps_near = potential_of(context)->guidance_field
                          ? avoid_circles(&context->site_data, patch, run, step_costs, &best)
                          : no_lane();
    Mask found = reached & below(best.value, bar);
    write_ints(steering, run,
               choose_int(found, steering_along(&context->site_data, patch, run, &best, keeps_near),
                          read_ints(steering, run)));
}

// A node at an exit always steers for it. A node at a link does so if nothing else is cheaper.
INLINE void steer_for_outlets(const KernelContext *context, const PatchView *patch,
                              int32_t *steering, Batch rows) {
    int32_t cell = -1;
    float best = 0;
    for (int32_t i = patch->outlets.first; i < patch->outlets.first + patch->outlets.count; i++) {
        const Outlet *outlet = potential_of(context)->outlets + i;
        int32_t row = outlet->cell / grid_side(&context->site_data) - 1;
        if (row < rows.first || row >= rows.first + rows.count) {
            continue;
        }
        best = outlet->cell == cell ? best : patch->values[outlet->cell];
        cell = outlet->cell;
        float value = outlet->source.tile == NO_TILE ? -1 : value_by_outlet(context, patch, i);
        if (value <= best && value < UNREACHED) {
            best = value;
            steering[cell] = outlet->steering_point;
        }
    }
}

INLINE void steer_for_goal(const KernelContext *context, const PatchView *patch, int32_t *steering,
                           const float *goal, int32_t column, int32_t row) {
    Batch run = cell_run(&context->site_data, column, row);
    Mask near = below(way_to_goal(context, patch, goal, column, row), splat(UNREACHED));
    Vec way = minus(vec_splat(goal[0], goal[1]),
                    cell_centres(&context->site_data, patch->tile, column, row));
    // The lowest bit keeps a point at the very centre from reading as STEERING_UNKNOWN.
    Ints steering_point = pack_steering(choose_vec(near, way, vec_splat(0, 0))) | 1;
    write_ints(steering, run, choose_int(near, steering_point, read_ints(steering, run)));
}

INLINE int32_t *steering_of(const SiteData *site_data, int64_t tile, int32_t field) {
    return site_data->steering + (tile * site_data->field_count + field) * grid_size(site_data);
}

// A work item is a patch.
INLINE void kernel_direction_field(const PotentialArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const SiteData *site_data = &context->site_data;
    if (potential_of(context)->swept[batch.tile] == 0) {
        return;
    }
    PatchView patch = view_patch(context, batch.tile);
    int32_t *steering = steering_of(site_data, patch.tile_number, patch.layer->field);
    const float *goal = goal_near(context, &patch);
    for (int32_t row = batch.first; row < batch.first + batch.count; row++) {
        for (int32_t column = 0; column < site_data->tile_cells; column += LANES) {
            steer_run(context, &patch, steering, cell_run(site_data, column, row));
            if (goal) {
                steer_for_goal(context, &patch, steering, goal, column, row);
            }
        }
    }
    steer_for_outlets(context, &patch, steering, batch);
}

// A work item is a patch. Only people who stand at a link read the rim.
INLINE void kernel_direction_rims(const PotentialArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const SiteData *site_data = &context->site_data;
    PatchView patch = view_patch(context, batch.tile);
    int32_t field = patch.layer->field;
    const Span *rim_cells = potential_of(context)->tile_rims + 9 * (int64_t)patch.tile_number;
    for (int32_t t = rim_cells[0].first + team_rank();
         t < rim_cells[8].first + rim_cells[8].count && patch.tile->views.count > 1;
         t += team_size()) {
        RimCell rim_cell = potential_of(context)->rim_cells[t];
        steering_of(site_data, patch.tile_number, field)[rim_cell.cell] =
            rim_cell.source.tile == GHOST
                ? potential_of(context)
                      ->ghosts[(int64_t)rim_cell.source.cell * site_data->field_count + field]
                : steering_of(site_data, rim_cell.source.tile, field)[rim_cell.source.cell];
    }
}
