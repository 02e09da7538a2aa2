// Advection in Treuille et al., "Continuum Crowds". The direction is the dynamic potential's.
#pragma once

#include "models/continuum/continuum_data.h"
#include "models/spacing.h"
#include "routing/potential/crowd_law.h"

// Eq. 10 at the place that the person is walking into. It is taken from the neighbours, not from
// the grid, so it leaves out the person's own density exactly and is fresh in every step.
INLINE Floats advected_speed(const CrowdLaw *law, const Neighbourhood *at) {
    Vec ahead = times(at->intent.route, splat(0.5F * law->spread));
    Floats density = splat(0);
    Floats flow = splat(0);
    for (int k = 0; k < at->contacts.count; k++) {
        Contact contact = contact_at(&at->contacts, k);
        Floats share = splat_density(law, length(minus(contact.offset, ahead)));
        density = choose(contact.present, density + share, density);
        flow =
            choose(contact.present, flow + share * dot(contact.velocity, at->intent.route), flow);
    }
    return speed_in_crowd(law, at->intent.free_speed * at->intent.ground, density,
                          flow * reciprocal(density));
}

INLINE void kernel_continuum(const ContinuumArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    Neighbourhood at;
    if (gather_neighbourhood(context, batch, &at)) {
        Intent intent = at.intent;
        if (!context->pace.enabled) {
            intent.free_speed = advected_speed(&arguments->law, &at);
            intent.ground = splat(1);
        }
        steer(context, batch, &at,
              keep_distance(context, &at, flowing_velocity(context, &at, &intent)));
    }
}
