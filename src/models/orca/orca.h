// Optimal reciprocal collision avoidance: van den Berg et al., "Reciprocal n-Body Collision
// Avoidance". Each neighbour and each wall rules out a half-plane of velocities.
#pragma once

#include "models/neighbourhood.h"

// `closing` is the person's velocity less the neighbour's; `share` is the person's part of the
// change that avoids the collision.
INLINE HalfPlane avoid_person(const KernelContext *context, const Contact *contact, Vec velocity,
                              Vec closing, Floats share) {
    Vec offset = contact->offset;
    Floats touching = contact->touching;
    Floats distance2 = dot(offset, offset);
    Floats leg2 = distance2 - touching * touching;
    Mask apart = positive(leg2);

    // The colliding velocities form a cone, cut off by a disc. Two who overlap part in one step.
    Floats rate =
        choose(apart, splat(1.0F / context->avoidance.horizon), splat(1.0F / context->duration));
    Vec from_disc = minus(closing, times(offset, rate));
    Floats from_disc2 = dot(from_disc, from_disc);
    Floats toward = dot(from_disc, offset);
    Mask on_disc = negate(apart) |
                   (negative(toward) & above(toward * toward, touching * touching * from_disc2));

    // The disc and the cone's sides each need a root and a division, so they share them.
    Floats size = root(choose(on_disc, from_disc2, leg2));
    Floats scale = reciprocal(choose(on_disc, size, distance2));
    Floats leg = choose(positive(cross(offset, from_disc)), size, -size);
    Vec side_normal = minus(times(offset, touching), times(leftward(offset), leg));
    Vec normal = times(choose_vec(on_disc, times(from_disc, splat(-1)), side_normal), scale);
    Floats depth = choose(on_disc, touching * rate - size, dot(closing, normal));
    return half_plane(contact->present, normal, dot(normal, velocity) - share * depth);
}

INLINE Floats share_of_avoiding(const KernelContext *context, const Contact *contact) {
    const People *people = &context->people;
    Floats share = splat(0.5F);
    if (context->model != EVERY_MODEL) {
        share = class_member(gather_int(people->agent_class, contact->index),
                             &context->site_data.classes->avoids);
    }
    // One who has a heading has set off.
    if (context->anyone_waits &&
        any_lane(contact->present & at_most(dot(contact->heading, contact->heading), splat(0)))) {
        share =
            choose(has_set_off(context, gather(people->delay, contact->index)), share, splat(1));
    }
    return share;
}

// Adds the half-planes of the neighbours from `first` up to `end`.
STAGE void add_people(const KernelContext *context, const Neighbourhood *at, int first, int end,
                      LinearProgram *program) {
    Vec velocity = at->intent.velocity;
    HalfPlane *plane = program->planes + program->count;
    program->count += end - first;
    ROLLED
    for (int k = first; k < end; k++) {
        Contact contact = contact_at(&at->contacts, k);
        *plane++ = avoid_person(context, &contact, velocity, minus(velocity, contact.velocity),
                                share_of_avoiding(context, &contact));
    }
}

// Returns how many neighbours, and at least `least`, it takes to include all whose half-plane might
// rule out `velocity`. To collide within the horizon, two people must close faster than their gap ÷
// the horizon. A half-plane is at least half of the speed that they lack for that away from the
// present velocity. The margins are far above any rounding.
INLINE int neighbours_that_matter(const KernelContext *context, const Neighbourhood *at, int least,
                                  Vec velocity) {
    Floats change = 2.0F * length(minus(velocity, at->intent.velocity)) + 0.01F;
    float rate = 0.99F / context->avoidance.horizon;
    int count = at->contacts.count;
    ROLLED
    for (; count > least; count--) {
        Contact contact = contact_at(&at->contacts, count - 1);
        Floats gap = contact.distance - contact.touching;
        Floats closing = dot(minus(at->intent.velocity, contact.velocity), contact.offset);
        Mask is_clear =
            above(gap, splat(0.01F)) & below(closing, (gap * rate - change) * contact.distance);
        if (any_lane(contact.present & negate(is_clear))) {
            break;
        }
    }
    return count;
}

// Gives the same result as the whole linear program, but leaves out the half-planes at its end that
// would change nothing. Among several models a share may be less than half, so there all count.
STAGE Vec avoid_neighbours(const KernelContext *context, const Neighbourhood *at, Vec preferred) {
    LinearProgram program;
    start_program(context, at, &program);
    Solution solution = start_solution(&program, preferred);
    for (int added = 0; added < at->contacts.count;) {
        int needed = context->model != EVERY_MODEL || any_lane(has_failed(&solution))
                         ? at->contacts.count
                         : neighbours_that_matter(context, at, added, solution.velocity);
        if (needed == added) {
            break;
        }
        add_people(context, at, added, needed, &program);
        extend_solution(&program, program.hard + added, preferred, &solution);
        added = needed;
    }
    return finish_solution(&program, &solution);
}

INLINE void kernel_orca(const KernelContext *context, Batch batch) {
    Neighbourhood at;
    if (gather_neighbourhood(context, batch, &at)) {
        steer(context, batch, &at,
              avoid_neighbours(context, &at, preferred_velocity(context, &at, &at.intent)));
    }
}
