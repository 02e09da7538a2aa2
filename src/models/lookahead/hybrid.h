// Golas et al., "Hybrid Long-Range Collision Avoidance for Crowd Simulation": discrete lookahead,
// continuum lookahead, and their blend. See docs/models.md#lookahead-and-the-hybrid.
#pragma once

#include "models/lookahead/heading.h"
#include "models/lookahead/local_crowd.h"
#include "models/orca/orca.h"
#include "models/spacing.h"

#define PRESENT_HORIZONS 2.0F     // with one, a crowd keeps to the inside of a bend
#define LOOK_AHEAD_FOR_SPEED 0.5F // m
#define SLOWEST_SHARE 0.2F        // of the free speed, so that a jam can dissolve

// People look along their route, and not beyond their target.
INLINE Viewer make_viewer(const KernelContext *context, Batch batch, const Neighbourhood *at) {
    const Lookahead *lookahead = lookahead_of(context);
    Floats speed =
        minimum(at->intent.free_speed * at->intent.ground, splat(context->avoidance.max_speed));
    Viewer viewer = {batch.tile,
                     leaf_at(&context->site_data, at->bodies.position),
                     at->bodies.position,
                     times(at->intent.route, speed),
                     at->bodies.radius,
                     splat(0),
                     splat(0)};
    if (!lookahead->due) {
        return viewer;
    }
    Floats trusted = trusted_levels(lookahead, batch.tile, viewer.leaf, viewer.velocity,
                                    local_inconsistency(lookahead, batch.tile, viewer.leaf));
    Mask looks_ahead = at->steered & positive(dot(viewer.velocity, viewer.velocity)) &
                       negate(has_left(context, batch));
    for (int level = 1; level <= lookahead->levels; level++) {
        looks_ahead = looks_ahead & at_least(trusted, splat((float)level)) &
                      below(speed * lookahead->level[level].ahead, at->intent.target);
        viewer.levels = choose(looks_ahead, splat((float)level), viewer.levels);
        viewer.reach = choose(looks_ahead, splat(lookahead->level[level].edge), viewer.reach);
    }
    return viewer;
}

// ORCA's half-plane for a cluster, from one side of its cone. The tree cuts a group into several
// clusters, and a person who took each on its nearer side would be led in between them. So people
// keep right of all clusters but those that go their own way.
INLINE HalfPlane avoid_cluster(const KernelContext *context, const Viewer *viewer, Vec velocity,
                               Mask present, Ints cluster) {
    const Quad *halves = (const Quad *)(const void *)lookahead_of(context)->clusters;
    Floats motion[4];
    Floats extent[4];
    gather_four(halves, cluster * 2, motion);
    gather_four(halves + 1, cluster * 2, extent);
    Vec offset = minus(vec(motion[0], motion[1]), viewer->position);
    Vec closing = minus(velocity, vec(motion[2], motion[3]));
    Floats distance2 = dot(offset, offset);
    Floats touching =
        extent[0] + viewer->radius * (1.0F + band_at(lookahead_of(context), distance2).shrink);
    Floats leg = root(maximum(distance2 - touching * touching, splat(0)));
    Mask same_way = above(dot(vec(motion[2], motion[3]), viewer->velocity),
                          0.5F * dot(viewer->velocity, viewer->velocity));
    leg = choose(same_way & positive(cross(offset, closing)), leg, -leg);
    Vec normal =
        times(minus(times(offset, touching), times(leftward(offset), leg)), reciprocal(distance2));
    return half_plane(present, normal, dot(normal, velocity) - 0.5F * dot(closing, normal));
}

INLINE Vec moved_into(const HalfPlane *plane, Vec velocity) {
    Floats excess = violation(plane, velocity);
    return choose_vec(positive(excess), minus(velocity, times(plane->normal, excess)), velocity);
}

// Returns one half-plane that has the effect of all threats. They are applied furthest first, so
// that a nearer one overrides the others.
INLINE HalfPlane evade_clusters(const KernelContext *context, const Neighbourhood *at,
                                const Viewer *viewer, Mask lanes, Vec preferred) {
    Threats threats;
    find_threats(context, viewer, lanes, &threats);
    Vec velocity = preferred;
    for (int k = MAX_THREATS - 1; k >= 0; k--) {
        Mask present = below(threats.time[k], splat(NO_THREAT));
        if (any_lane(present)) {
            HalfPlane plane =
                avoid_cluster(context, viewer, at->intent.velocity, present, threats.cluster[k]);
            velocity = moved_into(&plane, velocity);
        }
    }
    Vec normal = unit(minus(preferred, velocity));
    return half_plane(positive(dot(normal, normal)), normal, dot(normal, velocity));
}

INLINE void remember(float *column, Batch batch, const Neighbourhood *at, Floats value) {
    write_floats(column, batch, choose(at->steered, value, read_floats(column, batch)));
}

// The half-plane of the distant clusters bends the preferred velocity, and the neighbours'
// half-planes then take priority.
STAGE Vec discrete_velocity(const KernelContext *context, Batch batch, const Neighbourhood *at,
                            const Viewer *viewer, Mask needed) {
    const People *people = &context->people;
    Vec preferred = preferred_velocity(context, at, &at->intent);
    Mask looks_ahead = needed & positive(viewer->levels);
    if (any_lane(looks_ahead)) {
        HalfPlane found = evade_clusters(context, at, viewer, looks_ahead, preferred);
        remember(people->evade_x, batch, at, found.normal.x);
        remember(people->evade_y, batch, at, found.normal.y);
        remember(people->evade_limit, batch, at, found.limit);
    }
    HalfPlane far = {read_vec(people->evade_x, people->evade_y, batch),
                     read_floats(people->evade_limit, batch)};
    // Someone who is held up could otherwise be turned into a door's jamb, and stay there.
    Mask ignores = lanes_if(context->pace.enabled) & is_held_up(&at->intent);
    return avoid_neighbours(context, at,
                            choose_vec(ignores, preferred, moved_into(&far, preferred)));
}

// Returns the best heading on one level, which becomes the preferred heading on the next finer one.
INLINE Vec turn_by(Vec preferred, Density crowd, const Neighbourhood *at, float time, Mask lanes) {
    Floats slope = (-1.0F / JAM_DENSITY) * at->intent.free_speed * at->intent.ground;
    Vec pull = times(crowd.gradient, slope * (0.5F * time));
    lanes = lanes & positive(dot(pull, pull));
    if (!any_lane(lanes)) {
        return preferred;
    }
    Vec guess = choose_vec(positive(dot(at->intent.velocity, preferred)), unit(at->intent.velocity),
                           preferred);
    return choose_vec(lanes, unit(best_heading(preferred, pull, guess)), preferred);
}

// Returns the turn from the route, as a tangent.
INLINE Floats cascade(const KernelContext *context, Batch batch, const Neighbourhood *at,
                      const Viewer *viewer, Mask needed) {
    Vec heading = at->intent.route;
    Extrapolation motion = read_extrapolation(context, batch);
    for (int number = lookahead_of(context)->levels; number > 0; number--) {
        const Level *level = lookahead_of(context)->level + number;
        Mask looks_ahead = needed & at_least(viewer->levels, splat((float)number));
        if (any_lane(looks_ahead)) {
            heading = turn_by(heading, future_density(context, batch.tile, level, &motion), at,
                              level->ahead + context->avoidance.horizon, looks_ahead);
        }
    }
    Vec turned = in_own_frame(&at->intent, heading);
    return clamp(turned.y * reciprocal(turned.x), -SHARPEST_TURN, SHARPEST_TURN);
}

STAGE Vec continuous_velocity(const KernelContext *context, Batch batch, const Neighbourhood *at,
                              const Viewer *viewer, const LocalCrowd *local, Mask needed) {
    Intent intent = at->intent;
    Mask looks_ahead = needed & positive(viewer->levels);
    if (any_lane(looks_ahead)) {
        remember(context->people.veer, batch, at,
                 or_zero(looks_ahead, cascade(context, batch, at, viewer, looks_ahead)));
    }
    intent.route = unit(plus(
        intent.route, times(leftward(intent.route), read_floats(context->people.veer, batch))));
    if (!context->pace.enabled) {
        Density present = local->present;
        intent.route = turn_by(intent.route, present, at,
                               PRESENT_HORIZONS * context->avoidance.horizon, needed);
        Floats ahead = present.density + LOOK_AHEAD_FOR_SPEED * dot(present.gradient, intent.route);
        intent.ground *= clamp(1.0F - ahead * (1.0F / JAM_DENSITY), SLOWEST_SHARE, 1);
    }
    return keep_distance(context, at, flowing_velocity(context, at, &intent));
}

INLINE void kernel_lookahead(const LookaheadArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    Neighbourhood at;
    if (!gather_neighbourhood(context, batch, &at)) {
        return;
    }
    Viewer viewer = make_viewer(context, batch, &at);
    if (lookahead_of(context)->due) {
        remember(context->people.evade_x, batch, &at, splat(0));
        remember(context->people.evade_y, batch, &at, splat(0));
        remember(context->people.veer, batch, &at, splat(0));
    }
    LocalCrowd local;
    Floats weight = splat(0);
    if (lookahead_of(context)->blend != BLEND_DISCRETE) {
        local = measure_local_crowd(context, &at);
        weight = lookahead_of(context)->blend == BLEND_BY_CROWD
                     ? blend_weight(lookahead_of(context), &local)
                     : splat(1);
    }
    Mask discrete = below(weight, splat(1));
    Vec velocity = vec_splat(0, 0);
    if (any_lane(discrete)) {
        velocity = discrete_velocity(context, batch, &at, &viewer, discrete);
    }
    if (any_lane(positive(weight))) {
        Vec continuous =
            continuous_velocity(context, batch, &at, &viewer, &local, positive(weight));
        velocity = choose_vec(
            positive(weight),
            choose_vec(discrete, mix_vec(velocity, continuous, weight), continuous), velocity);
    }
    steer(context, batch, &at, velocity);
}
