// Helbing's social force, as the appendix of Patil et al., "Directing Crowd Simulations Using
// Navigation Fields", has it. Forces are for each kg. The scenario keeps the step short enough.
#pragma once

#include "core/simd/powers.h"
#include "models/neighbourhood.h"
#include "models/social_force/social_force_data.h"

// Eqs. 11 and 12. It stops growing at an overlap of one falloff, where the body's stiffness has
// long taken over, so that the step need not be shorter still.
INLINE Floats repulsion(const SocialForce *law, Floats overlap) {
    return law->strength * exponential(clamp(overlap * (1.0F / law->falloff), -30, 1));
}

// Eqs. 13 and 14. `sliding` is the other's velocity less one's own. Friction is taken implicitly,
// as if among six such contacts, so that it can never reverse the sliding.
INLINE Vec body_force(const KernelContext *context, Vec toward, Floats overlap, Vec sliding) {
    const SocialForce *law = force_of(context);
    Floats grip = law->friction * overlap;
    grip = grip / (1.0F + 6.0F * context->duration * grip);
    return minus(times(leftward(toward), grip * cross(toward, sliding)),
                 times(toward, law->stiffness * overlap));
}

INLINE Vec force_of_people(const KernelContext *context, const Neighbourhood *at) {
    Vec force = vec_splat(0, 0);
    for (int k = 0; k < at->contacts.count; k++) {
        Contact contact = contact_at(&at->contacts, k);
        Vec toward = times(contact.offset, reciprocal(contact.distance));
        Floats overlap = contact.touching - contact.distance;
        force =
            choose_vec(contact.present,
                       minus(force, times(toward, repulsion(force_of(context), overlap))), force);
        Mask touches = contact.present & positive(overlap);
        if (any_lane(touches)) {
            Vec sliding = minus(contact.velocity, at->intent.velocity);
            force = choose_vec(touches, plus(force, body_force(context, toward, overlap, sliding)),
                               force);
        }
    }
    return force;
}

// Walls turn people aside but hold nobody back, or a slow walker would never get into a narrow
// door.
INLINE Vec force_of_walls(const KernelContext *context, const Neighbourhood *at) {
    Vec away = vec_splat(0, 0);
    Vec force = vec_splat(0, 0);
    for (int k = 0; k < at->walls->count; k++) {
        Mask exists = below(at->walls->distance[k], splat(NO_WALL));
        Vec toward = at->walls->toward[k];
        Floats overlap = at->bodies.radius - at->walls->distance[k];
        away = choose_vec(exists, minus(away, times(toward, repulsion(force_of(context), overlap))),
                          away);
        Vec pressed = body_force(context, toward, overlap, times(at->intent.velocity, splat(-1)));
        force = choose_vec(positive(overlap), plus(force, pressed), force);
    }
    Floats backward = minimum(dot(away, at->intent.route), splat(0));
    return plus(force, minus(away, times(at->intent.route, backward)));
}

INLINE void kernel_social_force(const SocialForceArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    Neighbourhood at;
    if (!gather_neighbourhood(context, batch, &at)) {
        return;
    }
    // The speed rule has a relaxation of its own.
    float drive = context->pace.enabled ? 1 : context->duration / force_of(context)->relaxation;
    Vec velocity =
        mix_vec(at.intent.velocity, preferred_velocity(context, &at, &at.intent), splat(drive));
    Vec force = plus(force_of_people(context, &at), force_of_walls(context, &at));
    steer_along_walls(context, batch, &at, plus(velocity, times(force, splat(context->duration))));
}
