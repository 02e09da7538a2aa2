// What a step costs in each of four directions: eq. 4 of Treuille et al., "Continuum Crowds".
#pragma once

#include "routing/potential/crowd_law.h"
#include "routing/potential/patch.h"
#include "routing/potential/step_costs.h"
#include "site/conditions.h"
#include "site/ground/heightfield.h"

#define MISSING_AT_WALL 0.5F
// the extra cost, under guidance, of a node where a body touches the wall
#define SQUEEZE_COST 20.0F
// A flow counts in full along each axis within 67 degrees of it. If only its components counted, as
// in the paper, a diagonal stream would cost 1.4 times a straight one, and crowds would zigzag.
#define FLOW_LEEWAY 2.6F
// A cost that changes by less than this share is left as it is, so that the last solution still
// holds.
#define COST_TOLERANCE 0.01F

// What the cost depends on at a run of nodes.
typedef struct {
    Floats speed; // m/s on level ground
    Floats discomfort, open_share;
    Floats density;
    Vec flow, slope;
} Surroundings;

INLINE void add_crowd(const KernelContext *context, const PatchView *patch, Batch run,
                      Surroundings *at) {
    int64_t size = grid_size(&context->site_data);
    const float *planes = potential_of(context)->crowd + patch->tile_number * size * PLANES;
    at->density = read_floats(planes + PLANE_DENSITY * size, run);
    at->flow = times(read_vec(planes + PLANE_FLOW_X * size, planes + PLANE_FLOW_Y * size, run),
                     reciprocal(at->density));
    // Nobody stands behind a wall, so beside one the density comes out too low, and would draw
    // people to it.
    at->density *= 1.0F + MISSING_AT_WALL * wall_nearness(read_ints(patch->shapes, run));
    at->discomfort += read_floats(planes + PLANE_DISCOMFORT * size, run);
}

INLINE Surroundings conditions_at(const KernelContext *context, const PatchView *patch, Batch run,
                                  Vec node) {
    const SiteData *site_data = &context->site_data;
    int32_t floor = site_data->tile_floor[patch->tile_number];
    MoverEffect effect = mover_effect_at(&context->conditions, floor, node);
    Surroundings at;
    at.speed =
        patch->layer->speed * route_factor(site_data, patch->tile, node) * effect.speed_factor;
    at.discomfort = zone_discomfort(site_data, patch->tile, node) + effect.discomfort;
    at.open_share = open_share(site_data, patch->tile, node);
    at.density = splat(0);
    at.flow = at.slope = vec_splat(0, 0);
    if (site_data->heightfields[floor].columns > 0) {
        at.slope = slope_at(site_data, site_data->heightfields + floor, node);
    }
    if (patch->layer->heeds_crowd) {
        add_crowd(context, patch, run, &at);
    }
    return at;
}

// The costs are scaled so that a metre of open, level floor costs 1.
INLINE void find_step_costs(const KernelContext *context, const PatchView *patch,
                            const Surroundings *at, Floats wall_cost, Floats *costs) {
    const CrowdLaw *law = &potential_of(context)->law;
    const HeightfieldData *heightfield =
        context->site_data.heightfields + context->site_data.tile_floor[patch->tile_number];
    Floats scale = maximum(wall_cost, splat(1)) *
                   (context->site_data.cell_size /
                    (law->length_weight + law->time_weight / patch->layer->speed));
    Floats per_second = law->time_weight + law->discomfort_weight * at->discomfort;
    for (int direction = 0; direction < 4; direction++) {
        Floats free_speed =
            at->speed * slope_factor(heightfield, part_towards(at->slope, direction));
        Floats flow = minimum(FLOW_LEEWAY * part_towards(at->flow, direction), length(at->flow));
        Floats speed = speed_in_crowd(law, free_speed, at->density, flow);
        costs[direction] =
            clamp_cost(scale * (law->length_weight + per_second / (speed * at->open_share)));
    }
}

// Against strong guidance, a step sideways costs next to nothing compared with a step forward. The
// usual cost of being near a wall would then not keep routes off the nodes that a body only just
// fits, or that have been shifted so that steps between them pass through other cells.
INLINE Floats guided_wall_factor(const SiteData *site_data, const PatchView *patch, Batch run) {
    Vec guidance = unpack_halves(read_ints(patch->guidance_field, run), GUIDANCE_UNIT);
    Ints shape = read_ints(patch->shapes, run);
    Floats nearness = wall_nearness(shape);
    Floats squeeze = ramp(nearness, 0.8F, 1);
    Floats moved = length(node_shift(site_data, shape)) / site_data->cell_size;
    return 1.0F + dot(guidance, guidance) * nearness * nearness + SQUEEZE_COST * squeeze * squeeze +
           4.0F * moved;
}

// The lowest values among the nodes whose costs have changed, and among those whose costs have
// risen.
typedef struct {
    Floats changed, risen;
} CostUpdate;

INLINE void store_costs(const PatchView *patch, Batch run, const Floats *costs,
                        CostUpdate *lowest_values) {
    StepCosts step_costs = read_step_costs(patch->step_costs, patch->size, run);
    Mask changed = no_lane();
    Mask risen = no_lane();
    for (int direction = 0; direction < 4; direction++) {
        Floats old = cost_towards(step_costs, direction);
        changed = changed | above(absolute(costs[direction] - old), COST_TOLERANCE * old);
        risen = risen | above(costs[direction], old);
    }
    changed = changed & positive(read_floats(patch->wall_costs, run)) & first_lanes(run.count);
    if (!any_lane(changed)) {
        return;
    }
    Floats value = choose(changed, read_floats(patch->values, run), splat(UNREACHED));
    lowest_values->changed = minimum(lowest_values->changed, value);
    lowest_values->risen = minimum(lowest_values->risen, choose(risen, value, splat(UNREACHED)));

    for (int axis = 0; axis < COST_WORDS; axis++) {
        Ints word = cost_word(axis, costs, read_ints(patch->shapes, run));
        write_ints(patch->step_costs + axis * patch->size, run,
                   choose_int(changed, word, step_costs.word[axis]));
    }
}

// A work item is a patch.
INLINE void kernel_cost_field(const PotentialArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const SiteData *site_data = &context->site_data;
    PatchView patch = view_patch(context, batch.tile);
    CostUpdate lowest_values = {splat(UNREACHED), splat(UNREACHED)};
    for (int32_t row = batch.first; row < batch.first + batch.count; row++) {
        for (int32_t column = 0; column < site_data->tile_cells; column += LANES) {
            Batch run = cell_run(site_data, column, row);
            Floats wall_cost = read_floats(patch.wall_costs, run);
            if (!any_lane(positive(wall_cost))) {
                continue;
            }
            Vec node = plus(cell_centres(site_data, patch.tile, column, row),
                            node_shift(site_data, read_ints(patch.shapes, run)));
            Surroundings at = conditions_at(context, &patch, run, node);
            wall_cost = patch.guidance_field
                            ? wall_cost * guided_wall_factor(site_data, &patch, run)
                            : wall_cost;
            Floats costs[4];
            find_step_costs(context, &patch, &at, wall_cost, costs);
            store_costs(&patch, run, costs, &lowest_values);
        }
    }
    shared_raise(potential_of(context)->pending + batch.tile,
                 priority_of(lowest(lowest_values.changed)));
    shared_raise(potential_of(context)->invalid_from + patch.layer_number,
                 priority_of(lowest(lowest_values.risen)));
}
