// Stairs, ramps and escalators.
#pragma once

#include "kernels/doors.h"

#define ACROSS_THE_STEPS 0.3F // the cosine to the way up within which speed is between up and down

INLINE Mask on_flight(const Terrain *terrain, const Region *flight, Vec point) {
    return flight->edges.count > 0 ? in_region(terrain, flight, point) : every_lane();
}

// The factor on speed that routes reckon with, for zones and flights.
INLINE Floats route_factor(const Terrain *terrain, const Tile *tile, Vec point) {
    Floats factor = splat(1);
    for (int32_t f = 0; f < tile->flights.count; f++) {
        const Region *flight = terrain->regions + tile->flights.first + f;
        factor = choose(on_flight(terrain, flight, point), splat(flight->speed_factor), factor);
    }
    return factor * speed_factor(terrain, tile, point);
}

// Zero off escalators.
INLINE Vec belt_at(const Terrain *terrain, const Tile *tile, Vec point) {
    Vec belt = vec_splat(0, 0);
    for (int32_t f = 0; f < tile->flights.count; f++) {
        const Region *flight = terrain->regions + tile->flights.first + f;
        const Incline *incline = terrain->inclines + flight->index;
        belt = choose_vec(on_flight(terrain, flight, point),
                          vec_splat(incline->up_x * incline->belt, incline->up_y * incline->belt),
                          belt);
    }
    return belt;
}

// `way` is 0 for up and 1 for down.
INLINE Floats incline_factor(const Bodies *bodies, const Incline *incline, int way) {
    const Rule *rules = bodies->terrain->rules;
    if (incline->speed[way] > 0) {
        return minimum(incline->speed[way] / own_rule(bodies, &rules->typical_speed), splat(1));
    }
    return maximum(own_rule(bodies, rules->stair_factor + way), splat(incline->least_factor[way]));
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
