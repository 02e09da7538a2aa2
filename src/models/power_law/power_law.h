// The explicit model that Karamouzas et al., "Implicit Crowds", compare with: each neighbour pushes
// down the gradient, by position, of eq. 15.
#pragma once

#include "core/simd/powers.h"
#include "models/neighbourhood.h"
#include "models/power_law/arguments.h"

#define MOST_ACCELERATION 20.0F // m/s²; the law has no bound of its own
#define MOST_WHEN_PACED 1.5F    // m/s²; people are kept apart already, and more would shake them

// Two who overlap are taken to be about to touch.
INLINE Vec power_force(const PowerLaw *law, Vec offset, Floats touching, Vec closing, Mask lanes) {
    Floats distance2 = dot(offset, offset);
    Floats radius2 = minimum(touching * touching, 0.98F * distance2);
    Floats along = dot(offset, closing);
    Floats speed2 = dot(closing, closing);
    Floats discriminant = along * along - speed2 * (distance2 - radius2);
    lanes = lanes & positive(along) & above(discriminant, splat(1e-12F));
    if (!any_lane(lanes)) {
        return vec_splat(0, 0);
    }
    Floats size = root(choose(lanes, discriminant, splat(1)));
    Floats time =
        choose(lanes, maximum((distance2 - radius2) / (along + size), splat(1e-4F)), splat(1));
    Floats energy =
        law->strength *
        exponential(clamp(-law->exponent * logarithm(time) - time * (1.0F / law->cutoff), -40, 40));
    Floats push = energy * (law->exponent / time + 1.0F / law->cutoff) / size;
    // The gradient of the time lies along the offset at the collision.
    return choose_vec(lanes, times(minus(times(closing, time), offset), push), vec_splat(0, 0));
}

INLINE void kernel_power_law(const PowerLawArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const PowerLaw *law = &arguments->law;
    Neighbourhood at;
    if (!gather_neighbourhood(context, batch, &at)) {
        return;
    }
    Vec velocity = at.intent.velocity;
    Vec force = vec_splat(0, 0);
    for (int k = 0; k < at.contacts.count; k++) {
        Contact contact = contact_at(&at.contacts, k);
        force = plus(force, power_force(law, contact.offset, contact.touching,
                                        minus(velocity, contact.velocity), contact.present));
    }
    for (int k = 0; k < at.walls->count; k++) {
        force = plus(force, power_force(law, times(at.walls->toward[k], at.walls->distance[k]),
                                        at.bodies.radius, velocity,
                                        below(at.walls->distance[k], splat(NO_WALL))));
    }
    float most = context->pace.enabled ? MOST_WHEN_PACED : MOST_ACCELERATION;
    force = times(force, minimum(most * reciprocal(length(force)), splat(1)));
    float pull = law->goal_rate * context->duration;
    velocity =
        mix_vec(velocity, preferred_velocity(context, &at, &at.intent), splat(pull < 1 ? pull : 1));
    velocity = plus(velocity, times(force, splat(context->duration)));
    steer_along_walls(context, batch, &at, velocity);
}
