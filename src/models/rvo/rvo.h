// Reciprocal velocity obstacles by sampling: eqs. 15 and 16 of Patil et al., "Directing Crowd
// Simulations Using Navigation Fields".
#pragma once

#include "models/rvo/rvo_data.h"
#include "models/spacing.h"
#include "site/rng.h"

// Bodies that overlap count as having this clearance in m², so that closing in is costly.
#define RVO_LEAST_CLEARANCE 0.01F

// The velocity obstacle of a neighbour, or of the nearest point of a wall.
typedef struct {
    Vec offset, apex;
    Floats clearance; // m², the squared distance less that at which they touch
    Floats weight;    // the factor on the velocity, over the clearance; 0 for none
} VelocityObstacle;

typedef struct {
    int count;
    VelocityObstacle obstacles[MAX_NEIGHBOURS + NEAR_WALLS];
    Vec preferred, best;
    Floats penalty;
} VelocitySearch;

INLINE void add_obstacle(VelocitySearch *search, Mask present, Vec offset, Floats touching,
                         Vec apex, Floats factor) {
    VelocityObstacle *next = search->obstacles + search->count++;
    next->offset = choose_vec(present, offset, vec_splat(0, 0));
    next->apex = choose_vec(present, apex, vec_splat(0, 0));
    next->clearance =
        maximum(dot(next->offset, next->offset) - or_zero(present, touching * touching),
                splat(RVO_LEAST_CLEARANCE));
    next->weight = or_zero(present, factor / next->clearance);
}

// Each of two people does half of the avoiding, so the ray is 2 v - (own + other), unless the other
// waits.
INLINE void list_obstacles(const Neighbourhood *at, VelocitySearch *search) {
    search->count = 0;
    for (int k = 0; k < at->contacts.count; k++) {
        Contact contact = contact_at(&at->contacts, k);
        Mask walks = positive(dot(contact.heading, contact.heading));
        Vec apex = mix_vec(contact.velocity, at->intent.velocity, or_zero(walks, splat(0.5F)));
        add_obstacle(search, contact.present, contact.offset, contact.touching, apex,
                     choose(walks, splat(2), splat(1)));
    }
    for (int k = 0; k < at->walls->count; k++) {
        add_obstacle(search, below(at->walls->distance[k], splat(NO_WALL)),
                     times(at->walls->toward[k], at->walls->distance[k]), at->bodies.radius,
                     vec_splat(0, 0), splat(1));
    }
}

// Returns the reciprocal of the time to the first collision.
INLINE Floats collision_rate(const VelocitySearch *search, Vec velocity) {
    Floats rate = splat(0);
    for (int k = 0; k < search->count; k++) {
        const VelocityObstacle *obstacle = search->obstacles + k;
        Vec closing = minus(velocity, obstacle->apex);
        Floats along = dot(closing, obstacle->offset);
        Floats discriminant = along * along - dot(closing, closing) * obstacle->clearance;
        Mask hits = positive(along) & positive(discriminant);
        rate = choose(
            hits, maximum(rate, (along + root(absolute(discriminant))) * obstacle->weight), rate);
    }
    return rate;
}

INLINE void try_velocity(const KernelContext *context, const Neighbourhood *at, Vec velocity,
                         VelocitySearch *search) {
    velocity = limit_length(velocity, at->max_speed);
    Floats penalty = length(minus(velocity, search->preferred));
    if (any_lane(below(penalty, search->penalty))) {
        penalty += sampling_of(context)->caution * collision_rate(search, velocity);
        Mask better = below(penalty, search->penalty);
        search->best = choose_vec(better, velocity, search->best);
        search->penalty = choose(better, penalty, search->penalty);
    }
}

// A sunflower's spiral covers a disc evenly with any number of points. Half of the samples cover
// all velocities, and the rest close in on the best so far. Each person turns theirs at random.
STAGE Vec sample_velocities(const KernelContext *context, Batch batch, const Neighbourhood *at,
                            VelocitySearch *search) {
    search->best = vec_splat(0, 0);
    search->penalty = splat(INFINITY);
    try_velocity(context, at, search->preferred, search);
    try_velocity(context, at, at->intent.velocity, search);
    try_velocity(context, at, vec_splat(0, 0), search);
    Ints id = read_ints(context->people.id, batch);
    uint32_t number = 2 * (uint32_t)context->number;
    Vec spoke =
        unit(vec(personal_draw(context, id, number), personal_draw(context, id, number + 1)));
    int32_t half = sampling_of(context)->samples / 2;
    for (int32_t sample = 0; sample < sampling_of(context)->samples; sample++) {
        spoke = plus(times(spoke, splat(-0.7373689F)), times(leftward(spoke), splat(0.6754903F)));
        float share = ((float)(sample % half) + 0.5F) / (float)half;
        Vec velocity = sample < half
                           ? times(spoke, at->max_speed * sqrtf(share))
                           : plus(search->best,
                                  times(spoke, at->max_speed * (0.3F * (1 - share) * (1 - share))));
        try_velocity(context, at, velocity, search);
    }
    return search->best;
}

INLINE void kernel_rvo(const RvoArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    Neighbourhood at;
    if (!gather_neighbourhood(context, batch, &at)) {
        return;
    }
    VelocitySearch search;
    search.preferred = preferred_velocity(context, &at, &at.intent);
    list_obstacles(&at, &search);
    steer(context, batch, &at,
          keep_distance(context, &at, sample_velocities(context, batch, &at, &search)));
}
