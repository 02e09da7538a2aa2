// The waypoints of a group's route: arriving, waiting, and going on.
#pragma once

#include "site/lines/barriers.h"
#include "site/rng.h"
#include "site/walls/stride.h"

#define STROLLING_SPEED 0.6F // m/s
#define CLOSE_ENOUGH 0.3F    // m from one's spot
enum { DRAW_WAIT = 1000, DRAW_SPOT_X, DRAW_SPOT_Y };

// One number of the `WaypointData` that each lane's leg ends at, given the first one's.
INLINE Floats waypoint_member(Ints waypoint, const void *member) {
    return gather((const float *)member, waypoint * (int32_t)(sizeof(WaypointData) / 4));
}

// 0 on the last leg too.
INLINE Ints own_waypoint(const Bodies *bodies, Mask *has_one) {
    Ints waypoint = as_ints(own_class(bodies, &bodies->terrain->classes->waypoint));
    *has_one = below_int(splat_int(-1), waypoint);
    return choose_int(*has_one, waypoint, splat_int(0));
}

INLINE Vec offset_to_waypoint(const Bodies *bodies, Ints waypoint) {
    const WaypointData *waypoints = bodies->terrain->waypoints;
    return minus(
        vec(waypoint_member(waypoint, &waypoints->x), waypoint_member(waypoint, &waypoints->y)),
        bodies->position);
}

// From -1 to 1, anew for each leg.
INLINE Floats draw_for_leg(const KernelContext *step, Batch batch, const Bodies *bodies,
                           uint32_t number) {
    Ints id = (read_ints(step->people.id, batch) & 0x7FFF) + (bodies->agent_class & 0x7FFF) * 7919;
    return personal_draw(step, id, number);
}

// Before the route.
INLINE void kernel_waypoints(const KernelContext *step, Batch batch) {
    const WaypointData *waypoints = step->terrain.waypoints;
    Bodies bodies = read_bodies(step, batch);
    Mask arrives = no_lane();
    Ints waypoint = own_waypoint(&bodies, &arrives);
    Vec offset = offset_to_waypoint(&bodies, waypoint);
    Floats resume = read_floats(step->people.resume, batch);
    arrives = arrives & negate(positive(resume)) &
              has_set_off(step, read_floats(step->people.delay, batch)) &
              equal_int(as_ints(waypoint_member(waypoint, &waypoints->floor)),
                        splat_int(view_of(&bodies, 0)->floor)) &
              below(length(offset), waypoint_member(waypoint, &waypoints->radius));
    if (any_lane(arrives)) {
        offset = choose_vec(arrives, offset, vec_splat(0, 0));
        arrives = arrives & negate(goal_is_hidden(&bodies, offset) |
                                   must_stand(step, &bodies, offset, offset));
        Ints quantile = to_ints((draw_for_leg(step, batch, &bodies, DRAW_WAIT) + 1.0F) *
                                (0.5F * WAIT_QUANTILES));
        Floats wait =
            gather(waypoints->waits, waypoint * (int32_t)(sizeof(WaypointData) / 4) + quantile);
        resume =
            choose(arrives,
                   maximum(step->time + wait,
                           maximum(waypoint_member(waypoint, &waypoints->until), splat(1e-9F))),
                   resume);
    }
    write_floats(step->people.resume, batch, resume);
}

// For the halo too, and before anyone steers: people read each other's rules.
INLINE void kernel_next_leg(const KernelContext *step, Batch batch) {
    Floats resume = read_floats(step->people.resume, batch);
    Ints agent_class = read_ints(step->people.agent_class, batch);
    Mask goes_on = positive(resume) & has_set_off(step, resume);
    write_floats(step->people.resume, batch, or_zero(negate(goes_on), resume));
    write_ints(step->people.agent_class, batch, choose_int(goes_on, agent_class + 1, agent_class));
}

// Each strolls to a spot of their own, or they would stand in a ring that nobody gets through. One
// who is there, or is held up, stands until it is time.
STAGE void stroll(const KernelContext *step, Batch batch, const Bodies *bodies, Mask waits,
                  Gait *gait) {
    const People *people = &step->people;
    Mask has_waypoint = no_lane();
    Ints waypoint = own_waypoint(bodies, &has_waypoint);
    Vec spot = vec(draw_for_leg(step, batch, bodies, DRAW_SPOT_X),
                   draw_for_leg(step, batch, bodies, DRAW_SPOT_Y));
    Vec way = plus(offset_to_waypoint(bodies, waypoint),
                   times(spot, 0.7F * waypoint_member(waypoint, &step->terrain.waypoints->radius)));
    Floats progress = dot(read_vec(people->vx, people->vy, batch),
                          read_vec(people->heading_x, people->heading_y, batch));
    Mask goes = above(length(way), splat(CLOSE_ENOUGH)) & above(progress, splat(0.02F));
    gait->direction =
        choose_vec(waits, choose_vec(goes, unit(way), vec_splat(0, 0)), gait->direction);
    gait->speed = choose(waits, minimum(gait->speed, splat(STROLLING_SPEED)), gait->speed);
}
