// The present crowd round a person, and what it means for the hybrid's blend.
#pragma once

#include "models/lookahead/pyramid.h"
#include "models/neighbourhood.h"

// m within which the blend takes the highest density. Otherwise the rim of a dense crowd would use
// the discrete model, press inward, and keep the crowd from spreading.
#define BLEND_REACH 1.0F

typedef struct {
    Density present;
    Floats mean_speed, spread; // m/s: of the mean velocity, and the standard deviation about it
} LocalCrowd;

// Nobody stands behind a wall, so the density would seem to fall towards it, and draw people there.
// This adds what an even crowd of `others` per m² would have put beyond the nearest.
INLINE Density continued_past_wall(Density seen, Floats others, const NearWalls *walls,
                                   Floats width) {
    if (walls->count == 0) {
        return seen;
    }
    Floats share = minimum(walls->distance[0] / width, splat(1));
    Floats chord2 = 1.0F - share * share;
    Floats missing = 0.5F * (1.0F - share) * (1.0F - share) * chord2;
    Floats even = others / (1.0F - missing);
    Mask near = below(share, splat(1));
    Vec rise = times(walls->toward[0], even * chord2 * chord2 * root(chord2) / width);
    Density whole = {choose(near, seen.density + even * missing, seen.density),
                     choose_vec(near, plus(seen.gradient, rise), seen.gradient)};
    return whole;
}

// Estimates the density with a kernel that reaches as far as the list of neighbours is complete.
// Unlike a grid's cells, it sees through no wall.
STAGE LocalCrowd measure_local_crowd(const KernelContext *context, const Neighbourhood *at) {
    const Contacts *contacts = &at->contacts;
    Floats width = splat(context->avoidance.range);
    if (contacts->count == context->avoidance.neighbours) {
        Contact last = contact_at(contacts, contacts->count - 1);
        width = choose(last.present, maximum(last.distance, last.touching), width);
    }
    Floats per_width2 = 1.0F / (width * width);
    Floats weights = splat(1);
    Floats speeds2 = dot(at->intent.velocity, at->intent.velocity);
    Vec velocities = at->intent.velocity;
    Vec rise = vec_splat(0, 0);
    for (int k = 0; k < contacts->count; k++) {
        Contact contact = contact_at(contacts, k);
        Floats near =
            or_zero(contact.present,
                    maximum(1.0F - contact.distance * contact.distance * per_width2, splat(0)));
        weights += near * near;
        speeds2 += near * near * dot(contact.velocity, contact.velocity);
        velocities = choose_vec(contact.present,
                                plus(velocities, times(contact.velocity, near * near)), velocities);
        rise = choose_vec(contact.present, plus(rise, times(contact.offset, near)), rise);
    }
    Floats each = 3.0F / (float)M_PI * per_width2;
    Floats mean_speed = length(velocities) / weights;
    Density seen = {weights * each, times(rise, 4.0F * each * per_width2)};
    LocalCrowd local = {continued_past_wall(seen, seen.density - each, at->walls, width),
                        mean_speed,
                        root(maximum(speeds2 / weights - mean_speed * mean_speed, splat(0)))};
    return local;
}

// Eqs. 12 and 13: the share of the continuum's velocity.
INLINE Floats blend_weight(const Lookahead *lookahead, const LocalCrowd *local) {
    Floats variation = local->spread * reciprocal(local->mean_speed);
    Floats density = local->present.density + BLEND_REACH * length(local->present.gradient);
    return ramp(density, lookahead->density[0], lookahead->density[1]) *
           (1.0F - ramp(variation, lookahead->variation[0], lookahead->variation[1]));
}
