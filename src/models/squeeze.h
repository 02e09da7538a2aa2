// The limit on how deeply two bodies overlap under the speed rule.
#pragma once

#include "models/linear_program.h"
#include "site/neighbours/contacts.h"

#define FROZEN 0.01F  // of a velocity: the limit that leaves someone as good as standing
#define PARTING 1e-3F // m/s at which one slides clear, so that rounding does not count as closing

// Returns the m that a step may close on a neighbour, times their distance. That is half of the way
// to the deepest overlap allowed. The neighbour does the same, so the limit holds even where
// avoidance had no solution.
INLINE Floats closing_allowed(const KernelContext *context, const Contact *contact) {
    Floats room =
        maximum(contact->distance - contact->touching + context->pace.max_squeeze, splat(0));
    return 0.5F * room * contact->distance;
}

INLINE Floats share_allowed(const KernelContext *context, const Contacts *contacts, Vec velocity) {
    // No speed up to this is too high for a neighbour who is not close.
    float harmless = 0.49F * (CLOSE_GAP + context->pace.max_squeeze) / context->duration;
    bool is_fast = any_lane(above(dot(velocity, velocity), splat(harmless * harmless)));
    int count = is_fast ? contacts->count : contacts->close;
    Floats share = splat(1);
    ROLLED
    for (int k = 0; k < count; k++) {
        Contact contact = contact_at(contacts, k);
        Floats allowed = closing_allowed(context, &contact);
        Floats closing = dot(velocity, contact.offset) * context->duration;
        Mask too_fast = contact.present & above(closing, allowed);
        if (any_lane(too_fast)) {
            share = choose(too_fast, minimum(share, allowed / closing), share);
        }
    }
    return share;
}

// Returns the nearest velocity that the walls and the limit allow.
STAGE Vec slide_past(const KernelContext *context, const Bodies *bodies, const Contacts *contacts,
                     const NearWalls *walls, Vec velocity) {
    LinearProgram program;
    program.max_speed = length(velocity);
    float rate = 1.0F / context->duration;
    ROLLED
    for (int k = 0; k < walls->count; k++) {
        Floats gap = maximum(walls->distance[k] - bodies->radius, splat(0));
        program.planes[k] =
            half_plane(below(walls->distance[k], splat(NO_WALL)), walls->toward[k], gap * rate);
    }
    program.count = program.hard = walls->count;
    ROLLED
    for (int k = 0; k < contacts->count; k++) {
        Contact contact = contact_at(contacts, k);
        Floats per_metre = reciprocal(contact.distance);
        program.planes[program.count++] =
            half_plane(contact.present, times(contact.offset, per_metre),
                       closing_allowed(context, &contact) * per_metre * rate - PARTING);
    }
    return solve_program(&program, velocity);
}

// Slows a velocity to the limit. Someone who is at the deepest overlap would then stand for good,
// even if they only graze that neighbour, so they slide past instead.
INLINE Vec limit_squeeze(const KernelContext *context, const Bodies *bodies,
                         const Contacts *contacts, const NearWalls *walls, Vec velocity) {
    Floats share = share_allowed(context, contacts, velocity);
    Mask frozen = below(share, splat(FROZEN));
    if (any_lane(frozen)) {
        velocity =
            choose_vec(frozen, slide_past(context, bodies, contacts, walls, velocity), velocity);
        share = share_allowed(context, contacts, velocity);
    }
    return times(velocity, share);
}
