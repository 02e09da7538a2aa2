// Stairs, ramps and escalators.
#pragma once

#include "kernels/doors.h"

#define ACROSS_THE_STEPS 0.3F // the cosine to the way up within which speed is between up and down

// `way` is 0 for up and 1 for down.
INLINE Floats incline_factor(const Bodies *bodies, const Incline *incline, int way) {
    Floats on_steps =
        own_rule(bodies, bodies->terrain->rules->stair_factor + way) * incline->scale[way];
    return clamp(on_steps, incline->least_factor[way], 1);
}

// A flight lowers the free speed only. People keep the same time gap there as on level ground.
INLINE Gait gait_on(const Bodies *bodies, const Incline *incline, Gait gait) {
    Vec up = vec_splat(incline->up_x, incline->up_y);
    if (incline->belt != 0) {
        Gait carried = {times(up, splat(incline->belt > 0 ? 1.0F : -1.0F)),
                        splat(fabsf(incline->belt)), splat(1)};
        return carried;
    }
    gait.speed *= mix(incline_factor(bodies, incline, 1), incline_factor(bodies, incline, 0),
                      ramp(dot(gait.direction, up), -ACROSS_THE_STEPS, ACROSS_THE_STEPS));
    return gait;
}

// Where flights overlap, the last holds.
STAGE void take_flights(const Bodies *bodies, Gait *gait) {
    const Terrain *terrain = bodies->terrain;
    Gait level = *gait;
    for (int32_t f = 0; f < bodies->tile->flights.count; f++) {
        const Region *flight = terrain->regions + bodies->tile->flights.first + f;
        Mask on = on_flight(terrain, flight, bodies->position);
        Gait there = gait_on(bodies, terrain->inclines + flight->index, level);
        gait->direction = choose_vec(on, there.direction, gait->direction);
        gait->speed = choose(on, there.speed, gait->speed);
        gait->ground = choose(on, there.ground, gait->ground);
    }
}
