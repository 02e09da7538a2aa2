// The minimum distance between people in the continuum models, which otherwise see only a density.
#pragma once

#include "models/neighbourhood.h"

// The deepest overlap without the speed rule, as a share of the two radii. With stiffer bodies a
// crush locks up.
#define MAX_PRESS 0.5F
// The share of an overlap that each of the two undoes in a step. With six neighbours, a half would
// oscillate.
#define PUSH 0.25F

#define INERTIA 0.3F // s

// The density round a person is rough, and would make them jitter if they followed it at once.
INLINE Vec flowing_velocity(const KernelContext *context, const Neighbourhood *at,
                            const Intent *intent) {
    Vec wanted = preferred_velocity(context, at, intent);
    return context->pace.enabled
               ? wanted
               : mix_vec(at->intent.velocity, wanted,
                         splat(context->duration / (context->duration + INERTIA)));
}

// Two who overlap push each other apart. Neither closes more than half of what
// is left to the deepest overlap, and neither is pushed into a wall. Standing still satisfies all
// that, so there is always a solution.
STAGE Vec keep_distance(const KernelContext *context, const Neighbourhood *at, Vec velocity) {
    LinearProgram program;
    start_program(context, at, &program);
    float per_step = 0.5F / context->duration;
    for (int k = 0; k < at->contacts.count; k++) {
        Contact contact = contact_at(&at->contacts, k);
        Vec toward = times(contact.offset, reciprocal(contact.distance));
        Floats gap = contact.distance - contact.touching;
        velocity =
            choose_vec(contact.present & negative(gap),
                       plus(velocity, times(toward, gap * (PUSH / context->duration))), velocity);
        Floats press =
            context->pace.enabled ? splat(context->pace.max_squeeze) : MAX_PRESS * contact.touching;
        program.planes[program.count++] =
            half_plane(contact.present, toward, maximum(gap + press, splat(0)) * per_step);
    }
    return solve_program(&program, velocity);
}
