// Exits, links and doors that bar the way: shut, at their cap, or one-way.
#pragma once

#include "kernels/stride.h"
#include "kernels/traffic.h"

#define DOOR_BRAKING 0.4F // s in which people at the earliest reach a barred door
#define EDGING_SPEED 0.1F // m/s, below which one faces the door rather than edging along it

INLINE Mask bars(const Step *step, const Bodies *bodies, const Gate *gate, Mask from_left) {
    int32_t barred = step->traffic.barred[gate->counter];
    Mask lanes = (from_left & lanes_if(barred & BARS_LEFT)) |
                 (negate(from_left) & lanes_if(barred & BARS_RIGHT));
    return gate->kind == GATE_EXIT ? lanes & uses_exit(bodies, gate->counter) : lanes;
}

// There is no way back through a one-way gate, so nobody lets a crowd push them through it.
STAGE Mask crosses_barred_gate(const Step *step, const Bodies *bodies, Vec end, Ints entered,
                               Vec wish) {
    Mask crosses = no_lane();
    for (int v = 0; v < bodies->tile->views.count; v++) {
        Span gates = view_of(bodies, v)->gates;
        for (int32_t g = 0; g < gates.count; g++) {
            const Gate *gate = bodies->terrain->gates + gates.first + g;
            if (step->traffic.barred[gate->counter]) {
                Crossing crossing = cross_any_gate(bodies, v, gate, end, entered);
                Floats to_left = cross(edge_span(gate->edge), wish);
                Mask unwilling = negate(positive(choose(crossing.from_left, -to_left, to_left))) &
                                 lanes_if(gate->kind != GATE_EXIT);
                crosses = crosses | (crossing.crosses & in_view(bodies, v, end, entered) &
                                     (unwilling | bars(step, bodies, gate, crossing.from_left)));
            }
        }
    }
    return crosses;
}

STAGE Mask is_pushed_onto_belt(const Bodies *bodies, Vec end, Vec wish) {
    Vec before = belt_at(bodies->terrain, bodies->tile, bodies->position);
    Vec after = belt_at(bodies->terrain, bodies->tile, end);
    return positive(dot(after, after)) &
           negate(positive(dot(before, before)) | positive(dot(after, wish)));
}

// Where the route leads. One who only strolls has no wish to go anywhere.
INLINE Vec read_wish(const Step *step, Batch batch) {
    return choose_vec(waits_at_halt(step, batch), vec_splat(0, 0),
                      read_vec(step->scratch.route_x, step->scratch.route_y, batch));
}

// The guarantee, whatever a model asks for: such a stride is not taken.
INLINE Mask must_stand(const Step *step, const Bodies *bodies, Vec stride, Vec wish) {
    Vec end = plus(bodies->position, stride);
    Mask stands = no_lane();
    if (step->traffic.shut) {
        stands = enters_shut_gate(step, bodies, stride, view_entered(bodies, end));
    }
    if (step->traffic.barred) {
        stands = stands | crosses_barred_gate(step, bodies, end, view_entered(bodies, end), wish);
    }
    return step->terrain.has_belts ? stands | is_pushed_onto_belt(bodies, end, wish) : stands;
}

// A gate of the own floor as the lanes face it.
typedef struct {
    Mask abreast;
    Mask bars; // of those, the ones on a side that it bars
    Vec toward;
    Floats distance; // m
} Barrier;

INLINE Barrier barrier_at(const Step *step, const Bodies *bodies, int32_t number) {
    const Gate *gate = bodies->terrain->gates + view_of(bodies, 0)->gates.first + number;
    Barrier barrier = {no_lane(), no_lane(), vec_splat(0, 0), splat(0)};
    if (step->traffic.barred[gate->counter]) {
        Floats side = edge_side(gate->edge, bodies->position);
        barrier.abreast = is_abreast(edge_place(gate->edge, bodies->position));
        barrier.bars = barrier.abreast & bars(step, bodies, gate, negate(negative(side)));
        barrier.toward = edge_across(gate->edge, side);
        barrier.distance = absolute(side) * (1.0F / sqrtf(edge_length2(gate->edge)));
    }
    return barrier;
}

// Moves a point of the lanes' people back from barriers, so that its route cell is on their side.
STAGE Vec clear_of_barriers(const Step *step, const Bodies *bodies, Vec point, float margin) {
    for (int32_t g = 0; g < view_of(bodies, 0)->gates.count; g++) {
        Barrier barrier = barrier_at(step, bodies, g);
        Floats lack =
            margin - barrier.distance - dot(minus(bodies->position, point), barrier.toward);
        point = choose_vec(barrier.abreast & positive(lack),
                           minus(point, times(barrier.toward, lack)), point);
    }
    return point;
}

// How someone would go, were they alone.
typedef struct {
    Vec direction;
    Floats speed;  // m/s
    Floats ground; // the factor on that
} Gait;

// People come to a stand with their body at a barrier, or edge along it.
STAGE void hold_back(const Step *step, const Bodies *bodies, Mask inside, Gait *gait) {
    for (int32_t g = 0; g < view_of(bodies, 0)->gates.count; g++) {
        Barrier barrier = barrier_at(step, bodies, g);
        Vec velocity = times(gait->direction, gait->speed);
        Floats excess =
            dot(velocity, barrier.toward) -
            maximum(barrier.distance - bodies->radius, splat(0)) * (1.0F / DOOR_BRAKING);
        Mask brakes = inside & barrier.bars & positive(excess);
        velocity = minus(velocity, times(barrier.toward, excess));
        gait->speed = choose(brakes, length(velocity), gait->speed);
        gait->direction = choose_vec(brakes & above(gait->speed, splat(EDGING_SPEED)),
                                     unit(velocity), gait->direction);
    }
}
