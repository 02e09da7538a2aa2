// The waypoints of a group's route: arriving, waiting, and going on.
#pragma once

#include "kernels/chance.h"
#include "kernels/doors.h"
#include "kernels/stride.h"

#define STROLLING_SPEED 0.6F // m/s
#define CLOSE_ENOUGH 0.3F    // m from one's spot
enum { DRAW_WAIT = 1000, DRAW_SPOT_X, DRAW_SPOT_Y };

// One number of the `Halt` that each lane's leg ends at, given the first one's.
INLINE Floats halt_of(Ints halt, const void *member) {
    return gather((const float *)member, halt * (int32_t)(sizeof(Halt) / 4));
}

// 0 on the last leg too.
INLINE Ints own_halt(const Bodies *bodies, Mask *has_one) {
    Ints halt = as_ints(own_rule(bodies, &bodies->terrain->rules->halt));
    *has_one = below_int(splat_int(-1), halt);
    return choose_int(*has_one, halt, splat_int(0));
}

INLINE Vec offset_to_halt(const Bodies *bodies, Ints halt) {
    const Halt *halts = bodies->terrain->halts;
    return minus(vec(halt_of(halt, &halts->x), halt_of(halt, &halts->y)), bodies->position);
}

// From -1 to 1, anew for each leg.
INLINE Floats draw_for_leg(const Step *step, Batch batch, const Bodies *bodies, uint32_t number) {
    Ints id = (read_ints(step->people.id, batch) & 0x7FFF) + (bodies->rule & 0x7FFF) * 7919;
    return personal_draw(step, id, number);
}

// Before the route.
INLINE void kernel_halt(const Step *step, Batch batch) {
    const Halt *halts = step->terrain.halts;
    Bodies bodies = read_bodies(step, batch);
    Mask arrives = no_lane();
    Ints halt = own_halt(&bodies, &arrives);
    Vec offset = offset_to_halt(&bodies, halt);
    Floats resume = read_floats(step->people.resume, batch);
    arrives =
        arrives & negate(positive(resume)) &
        has_set_off(step, read_floats(step->people.delay, batch)) &
        equal_int(as_ints(halt_of(halt, &halts->floor)), splat_int(view_of(&bodies, 0)->floor)) &
        below(length(offset), halt_of(halt, &halts->radius));
    if (any_lane(arrives)) {
        offset = choose_vec(arrives, offset, vec_splat(0, 0));
        arrives = arrives & negate(goal_is_hidden(&bodies, offset) |
                                   must_stand(step, &bodies, offset, offset));
        Ints quantile = to_ints((draw_for_leg(step, batch, &bodies, DRAW_WAIT) + 1.0F) *
                                (0.5F * WAIT_QUANTILES));
        Floats wait = gather(halts->waits, halt * (int32_t)(sizeof(Halt) / 4) + quantile);
        resume =
            choose(arrives,
                   maximum(step->time + wait, maximum(halt_of(halt, &halts->until), splat(1e-9F))),
                   resume);
    }
    write_floats(step->people.resume, batch, resume);
}

// For the halo too, and before anyone steers: people read each other's rules.
INLINE void kernel_next_leg(const Step *step, Batch batch) {
    Floats resume = read_floats(step->people.resume, batch);
    Ints rule = read_ints(step->people.rule, batch);
    Mask goes_on = positive(resume) & has_set_off(step, resume);
    write_floats(step->people.resume, batch, or_zero(negate(goes_on), resume));
    write_ints(step->people.rule, batch, choose_int(goes_on, rule + 1, rule));
}

// Each strolls to a spot of their own, or they would stand in a ring that nobody gets through. One
// who is there, or is held up, stands until it is time.
STAGE void stroll(const Step *step, Batch batch, const Bodies *bodies, Mask waits, Gait *gait) {
    const People *people = &step->people;
    Mask has_halt = no_lane();
    Ints halt = own_halt(bodies, &has_halt);
    Vec spot = vec(draw_for_leg(step, batch, bodies, DRAW_SPOT_X),
                   draw_for_leg(step, batch, bodies, DRAW_SPOT_Y));
    Vec way = plus(offset_to_halt(bodies, halt),
                   times(spot, 0.7F * halt_of(halt, &step->terrain.halts->radius)));
    Floats progress = dot(read_vec(people->vx, people->vy, batch),
                          read_vec(people->heading_x, people->heading_y, batch));
    Mask goes = above(length(way), splat(CLOSE_ENOUGH)) & above(progress, splat(0.02F));
    gait->direction =
        choose_vec(waits, choose_vec(goes, unit(way), vec_splat(0, 0)), gait->direction);
    gait->speed = choose(waits, minimum(gait->speed, splat(STROLLING_SPEED)), gait->speed);
}
