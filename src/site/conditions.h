// How movers, and periodic gates that are shut, affect people.
#pragma once

#include "site/ground/regions.h"

#define MOVER_FRINGE 1.0F  // m beside a mover's path over which its effects fade
#define MAKE_WAY_TIME 0.5F // s, the shortest time in which people let a mover reach them

// The effect that movers have on the ground ahead of them.
typedef struct {
    Floats discomfort, speed_factor;
} MoverEffect;

INLINE MoverEffect mover_effect_at(const Conditions *conditions, int32_t floor, Vec point) {
    MoverEffect effect = {splat(0), splat(1)};
    for (int32_t m = 0; m < conditions->mover_count; m++) {
        const MoverState *mover = conditions->movers + m;
        if (mover->floor != floor) {
            continue;
        }
        Vec offset = offset_from_segment(point, mover->x, mover->y, mover->vx * mover->ahead,
                                         mover->vy * mover->ahead);
        float reach = mover->radius + MOVER_FRINGE;
        Mask near = below(dot(offset, offset), splat(reach * reach));
        if (any_lane(near)) {
            Floats share = or_zero(near, 1.0F - ramp(length(offset), mover->radius, reach));
            effect.discomfort = maximum(effect.discomfort, share * mover->discomfort);
            effect.speed_factor =
                maximum(effect.speed_factor, 1.0F + share * (mover->speed_factor - 1.0F));
        }
    }
    return effect;
}

// Adds the outward speed that a velocity lacks to keep clear of a mover, and as much again
// sideways, so that a person in its path steps aside.
INLINE Vec clear_of(const KernelContext *context, const MoverState *mover, const Bodies *bodies,
                    Vec velocity) {
    Vec offset = minus(bodies->position, vec_splat(mover->x, mover->y));
    Vec motion = vec_splat(mover->vx, mover->vy);
    Floats distance = length(offset);
    Vec outward =
        choose_vec(positive(distance), times(offset, reciprocal(distance)), vec_splat(1, 0));
    float time = context->duration > MAKE_WAY_TIME ? context->duration : MAKE_WAY_TIME;
    Floats gap = distance - mover->radius - bodies->radius;
    Vec relative = minus(velocity, motion);
    Floats lack = -dot(relative, outward) - gap * (1.0F / time);
    Vec aside =
        times(leftward(outward), choose(negative(cross(outward, relative)), splat(-1), splat(1)));
    return choose_vec(positive(lack), plus(velocity, times(plus(outward, aside), lack)), velocity);
}

INLINE Vec clear_of_movers(const KernelContext *context, const Bodies *bodies, Vec velocity) {
    for (int32_t m = 0; m < context->conditions.mover_count; m++) {
        const MoverState *mover = context->conditions.movers + m;
        if (mover->floor == view_of(bodies, 0)->floor) {
            velocity = clear_of(context, mover, bodies, velocity);
        }
    }
    return velocity;
}

enum { STRIDE_PROBES = 4 }; // so that a stride does not jump a thin gate

// Whether a stride would take someone into a shut gate. Those already inside go on.
STAGE Mask enters_shut_gate(const KernelContext *context, const Bodies *bodies, Vec stride,
                            Ints entered) {
    Mask enters = no_lane();
    for (int v = 0; v < bodies->tile->views.count; v++) {
        Span gates = view_of(bodies, v)->gates;
        for (int32_t g = 0; g < gates.count; g++) {
            const Region *gate = context->site_data.regions + gates.first + g;
            if (!context->conditions.shut[gate->index]) {
                continue;
            }
            Mask inside = no_lane();
            for (int probe = 1; probe <= STRIDE_PROBES; probe++) {
                Vec point =
                    plus(bodies->position, times(stride, splat((float)probe / STRIDE_PROBES)));
                inside = inside | in_region(&context->site_data, gate, point);
            }
            Mask was_inside =
                lanes_if(v == 0) & in_region(&context->site_data, gate, bodies->position);
            enters = enters | (inside & negate(was_inside) & equal_int(entered, splat_int(v)));
        }
    }
    return enters;
}
