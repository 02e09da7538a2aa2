// The cheapest step from a node of the dynamic potential.
//
// This is eq. 11 of Treuille et al., "Continuum Crowds", with the sideways difference taken one
// line ahead. A line of cells then depends only on the line before it, and so fills the lanes; and
// a diagonal step gets along a seat row that no straight one does.
#pragma once

#include "routing/guidance/guided_cost.h"
#include "routing/potential/patch.h"
#include "routing/potential/step_costs.h"

// Each step adds a unit or two in the last place. Otherwise, behind a very costly spot, rounding
// would leave values level, with no way down.
#define LEAST_RISE 1.0000002F

// The steps within 45 degrees of one direction. Directions are numbered as in step_costs.h.
typedef struct {
    int ahead, upper, lower; // upper is the side of the higher column or row
    int upper_join, lower_join;
} Cone;

INLINE Cone cone_towards(int direction) {
    bool upright = direction % 2;
    bool upper_is_left = direction == 0 || direction == 3;
    int left = 2 * direction + 1;
    int right = (2 * direction + 7) % 8;
    Cone cone = {direction, upright ? 0 : 1, upright ? 2 : 3, upper_is_left ? left : right,
                 upper_is_left ? right : left};
    return cone;
}

// A number for each of a cone's three sides.
typedef struct {
    Floats lower, middle, upper;
} ConeSides;

// The values and costs of the three nodes in a cone.
typedef struct {
    ConeSides values; // of the nodes ahead; UNREACHED where there is no join
    ConeSides costs;
    bool guided;
    Vec guidance;    // ahead, and to the upper side
    Mask flanked[2]; // whether the lower and the upper diagonal pass a straight neighbour
} ConeStencil;

// `ahead` is the grid of values, offset by one line. `upward` is the offset along that line.
INLINE ConeStencil read_stencil(const Cone *cone, StepCosts step_costs, const float *ahead,
                                int32_t upward, const int32_t *guidance_field, Batch run) {
    Floats none = splat(UNREACHED);
    ConeStencil stencil = {
        {choose(is_joined(step_costs, cone->lower_join), read_floats(ahead - upward, run), none),
         choose(is_joined(step_costs, 2 * cone->ahead), read_floats(ahead, run), none),
         choose(is_joined(step_costs, cone->upper_join), read_floats(ahead + upward, run), none)},
        {cost_towards(step_costs, cone->lower), cost_towards(step_costs, cone->ahead),
         cost_towards(step_costs, cone->upper)},
        guidance_field != NULL,
        vec_splat(0, 0),
        {no_lane(), no_lane()}};
    if (guidance_field) {
        Vec guidance = unpack_halves(read_ints(guidance_field, run), GUIDANCE_UNIT);
        stencil.guidance =
            vec(part_towards(guidance, cone->ahead), part_towards(guidance, cone->upper));
        stencil.flanked[0] =
            is_joined(step_costs, 2 * cone->ahead) | is_joined(step_costs, 2 * cone->lower);
        stencil.flanked[1] =
            is_joined(step_costs, 2 * cone->ahead) | is_joined(step_costs, 2 * cone->upper);
    }
    return stencil;
}

// Returns a lower bound on the value through the cone. It rules out most cones, and takes no root.
INLINE Floats least_value(const ConeStencil *at) {
    if (at->guided) { // No guidance doubles the speed.
        return minimum(at->values.middle, minimum(at->values.lower, at->values.upper)) +
               0.5F * at->costs.middle;
    }
    const float half_root = 0.707F;
    Floats aside = minimum(at->values.lower + half_root * at->costs.lower,
                           at->values.upper + half_root * at->costs.upper);
    return minimum(at->values.middle, aside) + half_root * at->costs.middle;
}

typedef struct {
    Floats value;
    Floats sideways; // cells by which the step ends beside the node ahead; positive for upper
} Way;

// Returns the step to the best point between the node ahead and one beside it.
INLINE Way way_between(Floats ahead, Floats beside, Floats cost_ahead, Floats cost_beside) {
    Floats fall = minimum(maximum(ahead - beside, splat(0)), cost_beside);
    Floats beside2 = cost_beside * cost_beside;
    Floats diagonal2 = cost_ahead * cost_ahead + beside2;
    Mask between = below(fall * fall * diagonal2, beside2 * beside2);
    Floats size = root(choose(between, beside2 - fall * fall, diagonal2));
    Floats ratio = cost_ahead / cost_beside;
    Way way = {choose(between, ahead + ratio * size, beside + size) * LEAST_RISE,
               choose(between, minimum(fall * ratio * reciprocal(size), splat(1)), splat(1))};
    return way;
}

// A node's value stays above that of the straight neighbour that its step passes. Otherwise it
// could be a local minimum between two neighbours that send people back into it. In uniform
// guidance of up to 0.7 that holds by itself.
INLINE Way guided_way(Floats ahead, Floats beside, Mask flanked, Vec costs, Vec guidance) {
    Floats share = best_guided_share(ahead - beside, costs, guidance);
    Floats beyond = (1.0F - share) * ahead + share * beside;
    Floats value = beyond + guided_cost(vec(costs.x, costs.y * share), guidance);
    Way way = {maximum(value, or_zero(flanked, ahead + 0.01F * costs.x)) * LEAST_RISE, share};
    return way;
}

INLINE Way best_guided_way(const ConeStencil *at) {
    Way up = guided_way(at->values.middle, at->values.upper, at->flanked[1],
                        vec(at->costs.middle, at->costs.upper), at->guidance);
    Way down =
        guided_way(at->values.middle, at->values.lower, at->flanked[0],
                   vec(at->costs.middle, at->costs.lower), vec(at->guidance.x, -at->guidance.y));
    Way way = {minimum(up.value, down.value),
               choose(below(up.value, down.value), up.sideways, -down.sideways)};
    return way;
}

INLINE Way best_way(const ConeStencil *at) {
    if (at->guided) {
        return best_guided_way(at);
    }
    const ConeSides *values = &at->values;
    const ConeSides *costs = &at->costs;
    Mask goes_up = below(values->upper, values->lower);
    Way way = way_between(values->middle, minimum(values->upper, values->lower), costs->middle,
                          choose(goes_up, costs->upper, costs->lower));
    Floats higher = maximum(values->upper, values->lower);
    Mask on_ridge = below(higher, values->middle);
    if (any_lane(on_ridge)) {
        Way other = way_between(values->middle, higher, costs->middle,
                                choose(goes_up, costs->lower, costs->upper));
        Mask better = on_ridge & below(other.value, way.value);
        way.value = choose(better, other.value, way.value);
        way.sideways = choose(better, other.sideways, way.sideways);
        goes_up = goes_up ^ better;
    }
    way.sideways = choose(goes_up, way.sideways, -way.sideways);
    return way;
}

// Returns the cost of a step of so many cells from one node.
INLINE float step_cost(const PatchView *patch, int32_t cell, float east, float north) {
    StepCosts step_costs = {
        {splat_int(patch->step_costs[cell]), splat_int(patch->step_costs[patch->size + cell])}};
    east *= lane_float(east < 0 ? cost_towards(step_costs, 2) : cost_towards(step_costs, 0), 0);
    north *= lane_float(north < 0 ? cost_towards(step_costs, 3) : cost_towards(step_costs, 1), 0);
    if (patch->guidance_field) {
        Vec guidance = unpack_halves(splat_int(patch->guidance_field[cell]), GUIDANCE_UNIT);
        return lane_float(guided_cost(vec_splat(east, north), guidance), 0);
    }
    return sqrtf(east * east + north * north);
}

INLINE float value_by_outlet(const KernelContext *context, const PatchView *patch, int32_t number) {
    const Outlet *outlet = potential_of(context)->outlets + number;
    float beyond =
        outlet->source.tile == NO_TILE ? 0 : potential_of(context)->outlet_values[number];
    return beyond * LEAST_RISE + step_cost(patch, outlet->cell, outlet->east, outlet->north);
}

// Returns where the patch's moving goal is, or NULL if it has none within reach.
INLINE const float *goal_near(const KernelContext *context, const PatchView *patch) {
    const SiteData *site_data = &context->site_data;
    int32_t agent_class = patch->layer->agent_class;
    if (!patch->layer->goal_moves ||
        site_data->classes[agent_class].floor != site_data->tile_floor[patch->tile_number]) {
        return NULL;
    }
    const float *goal = context->conditions.goals + 2 * (int64_t)agent_class;
    float reach = site_data->tile_size / 2 + patch->layer->seed_reach;
    return fabsf(goal[0] - ((float)patch->tile->column + 0.5F) * site_data->tile_size) < reach &&
                   fabsf(goal[1] - ((float)patch->tile->row + 0.5F) * site_data->tile_size) < reach
               ? goal
               : NULL;
}

// Returns the m from each node to the goal if it is near and in sight, and otherwise UNREACHED.
STAGE Floats way_to_goal(const KernelContext *context, const PatchView *patch, const float *goal,
                         int32_t column, int32_t row) {
    const SiteData *site_data = &context->site_data;
    Batch run = cell_run(site_data, column, row);
    Vec node = plus(cell_centres(site_data, patch->tile, column, row),
                    node_shift(site_data, read_ints(patch->shapes, run)));
    Floats distance = length(minus(vec_splat(goal[0], goal[1]), node));
    float reach = patch->layer->seed_reach;
    Mask near = below(distance, splat(reach)) & positive(read_floats(patch->wall_costs, run));
    if (any_lane(near)) {
        Span walls = site_data->views[patch->tile->views.first].walls;
        near = near & negate(hidden_from(&site_data->walls, walls, node, goal[0], goal[1], reach));
    }
    return choose(near, distance, splat(UNREACHED));
}
