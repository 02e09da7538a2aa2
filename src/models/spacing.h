// The minimum distance of the continuum models, which otherwise know nobody singly.
#pragma once

#include "models/neighbourhood.h"

// Of the two radii: the deepest overlap without a pace rule. With stiffer bodies a crush locks up.
#define MAX_PRESS 0.5F
// Of an overlap, what each of the two undoes in a step. With six neighbours, a half would ring.
#define PUSH 0.25F

#define INERTIA 0.3F // s

// The density round a person is rough, and would make them jitter if they followed it at once.
INLINE Vec flowing_velocity(const KernelContext *step, const Neighbourhood *at,
                            const Intent *intent) {
    Vec wanted = preferred_velocity(step, at, intent);
    return step->pace.enabled ? wanted
                              : mix_vec(at->intent.velocity, wanted,
                                        splat(step->duration / (step->duration + INERTIA)));
}

// Two who overlap push each other apart. Neither closes more than half of what
// is left to the deepest overlap, and neither is pushed into a wall. Standing still satisfies all
// that, so there is always a solution.
STAGE Vec keep_distance(const KernelContext *step, const Neighbourhood *at, Vec velocity) {
    Program program;
    start_program(step, at, &program);
    float per_step = 0.5F / step->duration;
    for (int k = 0; k < at->contacts.count; k++) {
        const Contact *contact = at->contacts.with + k;
        Vec toward = times(contact->offset, reciprocal(contact->distance));
        Floats gap = contact->distance - contact->touching;
        velocity =
            choose_vec(contact->present & negative(gap),
                       plus(velocity, times(toward, gap * (PUSH / step->duration))), velocity);
        Floats press =
            step->pace.enabled ? splat(step->pace.max_squeeze) : MAX_PRESS * contact->touching;
        program.planes[program.count++] =
            half_plane(contact->present, toward, maximum(gap + press, splat(0)) * per_step);
    }
    return solve_program(&program, velocity);
}
