// Optimal reciprocal collision avoidance: van den Berg et al., "Reciprocal n-Body Collision
// Avoidance". Each neighbour and each wall rules out a half-plane of velocities.
#pragma once

#include "kernels/situation.h"

// `closing` is the person's velocity less the neighbour's; `share` is the person's part of the
// change that avoids the collision.
INLINE HalfPlane avoid_person(const Step *step, const Contact *contact, Vec velocity, Vec closing,
                              Floats share) {
    Vec offset = contact->offset;
    Floats touching = contact->touching;
    Floats distance2 = dot(offset, offset);
    Floats leg2 = distance2 - touching * touching;
    Mask apart = positive(leg2);

    // The colliding velocities form a cone, cut off by a disc. Two who overlap part in one step.
    Floats rate =
        choose(apart, splat(1.0F / step->avoidance.horizon), splat(1.0F / step->duration));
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

STAGE void add_people(const Step *step, const Contacts *contacts, Vec velocity, Program *program) {
    const People *people = &step->people;
    for (int k = 0; k < contacts->count; k++) {
        const Contact *contact = contacts->with + k;

        Floats share = splat(0.5F);
        if (step->model != EVERY_MODEL) {
            share = rule_of(gather_int(people->rule, contact->index), &step->terrain.rules->avoids);
        }
        if (step->anyone_waits) {
            share =
                choose(has_set_off(step, gather(people->delay, contact->index)), share, splat(1));
        }
        program->planes[program->count++] =
            avoid_person(step, contact, velocity, minus(velocity, contact->velocity), share);
    }
}

INLINE Vec avoid_neighbours(const Step *step, const Situation *at, Vec preferred) {
    Program program;
    start_program(step, at, &program);
    add_people(step, &at->contacts, at->intent.velocity, &program);
    return solve_program(&program, preferred);
}

INLINE void kernel_orca(const Step *step, Batch batch) {
    Situation at;
    if (size_up(step, batch, &at)) {
        steer(step, batch, &at,
              avoid_neighbours(step, &at, preferred_velocity(step, &at, &at.intent)));
    }
}
