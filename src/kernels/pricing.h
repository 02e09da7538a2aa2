// What a step costs in each of four directions: eq. 4 of Treuille et al., "Continuum Crowds".
#pragma once

#include "kernels/cells.h"
#include "kernels/crowd_law.h"
#include "kernels/prices.h"
#include "kernels/relief.h"
#include "kernels/traffic.h"

#define MISSING_AT_WALL 0.5F
#define SQUEEZE_COST 20.0F // under guidance, of a node where a body touches the wall
// A flow counts in full along each axis within 67 degrees of it. By its plain part along the axes,
// as in the paper, a diagonal stream would cost 1.4 times a straight one, and crowds would zigzag.
#define FLOW_LEEWAY 2.6F
// A cost that changes by less than this share stays, so that the last solution does too.
#define PRICE_TOLERANCE 0.01F

// What holds at some nodes.
typedef struct {
    Floats speed; // m/s on level ground
    Floats discomfort, open_share;
    Floats density;
    Vec flow, slope;
} Conditions;

INLINE void add_crowd(const Step *step, const PatchView *patch, Batch run, Conditions *at) {
    int64_t size = grid_size(&step->terrain);
    const float *planes = step->potential.crowd + patch->tile_number * size * PLANES;
    at->density = read_floats(planes + PLANE_DENSITY * size, run);
    at->flow = times(read_vec(planes + PLANE_FLOW_X * size, planes + PLANE_FLOW_Y * size, run),
                     reciprocal(at->density));
    // Nobody stands behind a wall, so beside one a splat falls short, and would draw people to it.
    at->density *= 1.0F + MISSING_AT_WALL * wall_nearness(read_ints(patch->shapes, run));
    at->discomfort += read_floats(planes + PLANE_DISCOMFORT * size, run);
}

INLINE Conditions conditions_at(const Step *step, const PatchView *patch, Batch run, Vec node) {
    const Terrain *terrain = &step->terrain;
    int32_t floor = terrain->tile_floor[patch->tile_number];
    Alarm alarm = alarm_at(&step->traffic, floor, node);
    Conditions at;
    at.speed = patch->layer->speed * route_factor(terrain, patch->tile, node) * alarm.speed_factor;
    at.discomfort = zone_discomfort(terrain, patch->tile, node) + alarm.discomfort;
    at.open_share = open_share(terrain, patch->tile, node);
    at.density = splat(0);
    at.flow = at.slope = vec_splat(0, 0);
    if (terrain->reliefs[floor].columns > 0) {
        at.slope = slope_at(terrain, terrain->reliefs + floor, node);
    }
    if (patch->layer->heeds_crowd) {
        add_crowd(step, patch, run, &at);
    }
    return at;
}

// Scaled so that a metre of open, level floor costs 1.
INLINE void price_steps(const Step *step, const PatchView *patch, const Conditions *at,
                        Floats wall_cost, Floats *costs) {
    const CrowdLaw *law = &step->potential.law;
    const Relief *relief = step->terrain.reliefs + step->terrain.tile_floor[patch->tile_number];
    Floats scale =
        maximum(wall_cost, splat(1)) *
        (step->terrain.cell_size / (law->length_weight + law->time_weight / patch->layer->speed));
    Floats per_second = law->time_weight + law->discomfort_weight * at->discomfort;
    for (int direction = 0; direction < 4; direction++) {
        Floats free_speed = at->speed * slope_factor(relief, part_towards(at->slope, direction));
        Floats flow = minimum(FLOW_LEEWAY * part_towards(at->flow, direction), length(at->flow));
        Floats speed = speed_in_crowd(law, free_speed, at->density, flow);
        costs[direction] =
            payable(scale * (law->length_weight + per_second / (speed * at->open_share)));
    }
}

// Against strong guidance, a step aside costs next to nothing beside a step on. The usual cost of
// being near a wall would then not keep ways off the nodes that a body only just fits, or that have
// moved, so that steps between them pass through other cells.
INLINE Floats guided_wall_factor(const Terrain *terrain, const PatchView *patch, Batch run) {
    Vec wind = unpack_halves(read_ints(patch->winds, run), WIND_UNIT);
    Ints shape = read_ints(patch->shapes, run);
    Floats nearness = wall_nearness(shape);
    Floats squeeze = ramp(nearness, 0.8F, 1);
    Floats moved = length(node_shift(terrain, shape)) / terrain->cell_size;
    return 1.0F + dot(wind, wind) * nearness * nearness + SQUEEZE_COST * squeeze * squeeze +
           4.0F * moved;
}

// The lowest values whose costs have changed, and risen.
typedef struct {
    Floats changed, risen;
} Repricing;

INLINE void store_costs(const PatchView *patch, Batch run, const Floats *costs,
                        Repricing *lowest_values) {
    Prices prices = read_prices(patch->prices, patch->size, run);
    Mask changed = no_lane();
    Mask risen = no_lane();
    for (int direction = 0; direction < 4; direction++) {
        Floats old = cost_towards(prices, direction);
        changed = changed | above(absolute(costs[direction] - old), PRICE_TOLERANCE * old);
        risen = risen | above(costs[direction], old);
    }
    changed = changed & positive(read_floats(patch->wall_costs, run)) & first_lanes(run.count);
    if (!any_lane(changed)) {
        return;
    }
    Floats value = choose(changed, read_floats(patch->values, run), splat(UNREACHED));
    lowest_values->changed = minimum(lowest_values->changed, value);
    lowest_values->risen = minimum(lowest_values->risen, choose(risen, value, splat(UNREACHED)));

    for (int axis = 0; axis < PRICE_WORDS; axis++) {
        Ints word = price_word(axis, costs, read_ints(patch->shapes, run));
        write_ints(patch->prices + axis * patch->size, run,
                   choose_int(changed, word, prices.word[axis]));
    }
}

// An item is a patch.
INLINE void kernel_price(const Step *step, Batch batch) {
    const Terrain *terrain = &step->terrain;
    PatchView patch = view_patch(step, batch.tile);
    Repricing lowest_values = {splat(UNREACHED), splat(UNREACHED)};
    for (int32_t row = batch.first; row < batch.first + batch.count; row++) {
        for (int32_t column = 0; column < terrain->tile_cells; column += LANES) {
            Batch run = cell_run(terrain, column, row);
            Floats wall_cost = read_floats(patch.wall_costs, run);
            if (!any_lane(positive(wall_cost))) {
                continue;
            }
            Vec node = plus(cell_centres(terrain, patch.tile, column, row),
                            node_shift(terrain, read_ints(patch.shapes, run)));
            Conditions at = conditions_at(step, &patch, run, node);
            wall_cost =
                patch.winds ? wall_cost * guided_wall_factor(terrain, &patch, run) : wall_cost;
            Floats costs[4];
            price_steps(step, &patch, &at, wall_cost, costs);
            store_costs(&patch, run, costs, &lowest_values);
        }
    }
    shared_raise(step->potential.pending + batch.tile, urgency_of(lowest(lowest_values.changed)));
    shared_raise(step->potential.spoilt + patch.layer_number,
                 urgency_of(lowest(lowest_values.risen)));
}
