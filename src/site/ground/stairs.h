// Stairs, ramps and escalators.
#pragma once

#include "site/lines/barriers.h"

#define ACROSS_THE_STEPS 0.3F // the cosine to the way up within which speed is between up and down

// `way` is 0 for up and 1 for down.
INLINE Floats stair_speed_factor(const Bodies *bodies, const StairData *stair_data, int way) {
    Floats on_steps =
        own_class(bodies, bodies->site_data->classes->stair_factor + way) * stair_data->scale[way];
    return clamp(on_steps, stair_data->least_factor[way], 1);
}

// A stair lowers the free speed, and has a time gap of its own. A shorter time gap is the same as a
// factor on everyone's speed in a crowd, so it goes into `ground`, and the product stays.
INLINE Gait gait_on(const Bodies *bodies, const StairData *stair_data, Gait gait) {
    Vec up = vec_splat(stair_data->up_x, stair_data->up_y);
    if (stair_data->belt != 0) {
        Gait carried = {times(up, splat(stair_data->belt > 0 ? 1.0F : -1.0F)),
                        splat(fabsf(stair_data->belt)), splat(1)};
        return carried;
    }
    Floats upward = ramp(dot(gait.direction, up), -ACROSS_THE_STEPS, ACROSS_THE_STEPS);
    Floats closeness =
        mix(splat(stair_data->closeness[1]), splat(stair_data->closeness[0]), upward);
    gait.speed *= mix(stair_speed_factor(bodies, stair_data, 1),
                      stair_speed_factor(bodies, stair_data, 0), upward) /
                  closeness;
    gait.ground *= closeness;
    return gait;
}

// Where stairs overlap, the last holds.
STAGE void take_stairs(const Bodies *bodies, Gait *gait) {
    const SiteData *site_data = bodies->site_data;
    Gait level = *gait;
    for (int32_t s = 0; s < bodies->tile->stairs.count; s++) {
        const Region *stair = site_data->regions + bodies->tile->stairs.first + s;
        Mask on = on_stair(site_data, stair, bodies->position);
        Gait there = gait_on(bodies, site_data->stairs + stair->index, level);
        gait->direction = choose_vec(on, there.direction, gait->direction);
        gait->speed = choose(on, there.speed, gait->speed);
        gait->ground = choose(on, there.ground, gait->ground);
    }
}
