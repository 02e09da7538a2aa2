// One iteration of the implicit solve: a trial, its energy and gradient, and the sums over
// everyone.
#pragma once

#include "models/implicit/pairs.h"

// The share of its slack that one step may use. Two people share a pair's slack.
#define PAIR_SHARE 0.4F
#define WALL_SHARE 0.6F
// A pair's curvature counts twice for each of the two, since the other moves too.
#define PAIR_CURVATURE 2.0F
#define MOST_ENERGY 1e12F // a trial with more counts as a collision

INLINE void kernel_propose(const ImplicitArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const Implicit *implicit = implicit_of(context);
    int32_t accepted = implicit->accepted;
    Vec velocity = read_slots(context, accepted + ITERATE_VELOCITY, batch);
    if (implicit->scale != 0) {
        Vec force =
            times(read_slots(context, accepted + ITERATE_GRADIENT, batch), splat(implicit->scale));
        Vec change = vec_splat(0, 0);
        for (int32_t m = 0; m < implicit->remembered; m++) {
            force =
                plus(force, times(read_slots(context, implicit->history[m] + HISTORY_RISE, batch),
                                  splat(implicit->rise_shares[m])));
            change =
                plus(change, times(read_slots(context, implicit->history[m] + HISTORY_STEP, batch),
                                   splat(implicit->step_shares[m])));
        }
        change = plus(change, apply_inverse(context, accepted, batch, force));
        Floats limit = minimum(read_slot(context, accepted + ITERATE_LIMIT, batch),
                               read_slot(context, SLOT_TRUST, batch));
        velocity = limit_length(plus(velocity, limit_length(change, limit)),
                                read_slot(context, SLOT_TOP_SPEED, batch));
    }
    write_slots(context, implicit->trial + ITERATE_VELOCITY, batch, velocity);
    for (int lane = 0; lane < batch.count; lane++) {
        int32_t i = batch.first + lane;
        Quad motion = {{context->people.x[i], context->people.y[i], lane_float(velocity.x, lane),
                        lane_float(velocity.y, lane)}};
        implicit->trials[i] = motion;
    }
}

STAGE Energy energy_of_walls(const KernelContext *context, Batch batch, Vec velocity,
                             Floats *slack) {
    Energy norm = no_energy();
    for (int k = 0; k < read_batch_int(context, SLOT_WALL_COUNT, batch); k++) {
        WallPlane plane = read_wall_plane(context, k, batch);
        *slack = minimum(*slack, plane.room - room_used(&plane, velocity, context->duration));
        Energy wall = wall_energy(&implicit_of(context)->law, &plane, velocity, context->duration);
        add_to_norm(&norm, &wall);
    }
    return finish_norm(&norm);
}

// Eq. 10, up to a constant: a person's own terms, and half of each pair's.
INLINE Energy whole_energy(const KernelContext *context, Batch batch, Vec velocity,
                           const Energy *pairs, const Energy *walls) {
    Floats stiffness = read_slot(context, SLOT_STIFFNESS, batch);
    Vec off = minus(velocity, read_slots(context, SLOT_MINIMUM, batch));
    Energy whole = {0.5F * (stiffness * dot(off, off) + pairs->value) + walls->value,
                    plus(times(off, stiffness), plus(pairs->gradient, walls->gradient)),
                    {stiffness + PAIR_CURVATURE * pairs->curvature.xx + walls->curvature.xx,
                     PAIR_CURVATURE * pairs->curvature.xy + walls->curvature.xy,
                     stiffness + PAIR_CURVATURE * pairs->curvature.yy + walls->curvature.yy}};
    return whole;
}

// Drops the part of the gradient that asks for more than the top speed, and stiffens that direction
// so that the next step runs along the limit.
INLINE void keep_to_top_speed(Energy *whole, Vec velocity, Floats top_speed) {
    Vec outward = unit(velocity);
    Mask at_top = at_least(length(velocity), 0.99999F * top_speed);
    Floats excess = or_zero(at_top, minimum(dot(whole->gradient, outward), splat(0)));
    whole->gradient = choose_vec(positive(top_speed),
                                 minus(whole->gradient, times(outward, excess)), vec_splat(0, 0));
    add_outer(&whole->curvature, outward,
              or_zero(negative(excess), 100.0F * (whole->curvature.xx + whole->curvature.yy)));
}

// The diagonal is raised a little, or rounding could make a very stiff block singular.
INLINE void write_inverse(const KernelContext *context, Batch batch, Symmetric block) {
    Floats trace = block.xx + block.yy;
    Floats share = 1.0F / trace;
    Floats xx = block.xx * share + 1e-6F;
    Floats xy = block.xy * share;
    Floats yy = block.yy * share + 1e-6F;
    Floats each = share / (xx * yy - xy * xy);
    int32_t slot = implicit_of(context)->trial + ITERATE_INVERSE;
    write_slots(context, slot, batch, vec(yy * each, -xy * each));
    write_slot(context, slot + 2, batch, xx * each);
}

// One step length for everyone would let the tightest spot hold back the whole crowd. So one whose
// own step overshot takes shorter ones, though never so short as to pass for converged.
INLINE void adjust_trust(const KernelContext *context, Batch batch, Vec change, Vec before,
                         Vec after) {
    Floats trust = read_slot(context, SLOT_TRUST, batch);
    Floats fall = -dot(before, change);
    Mask overshot = positive(fall) & above(dot(after, change), fall);
    Floats size = length(change);
    trust = choose(overshot, maximum(0.5F * size, 0.1F * trust), maximum(trust, 3.0F * size));
    write_slot(context, SLOT_TRUST, batch,
               maximum(trust, splat(4 * implicit_of(context)->law.tolerance)));
}

// The inner products are dominated by the few people whose curvature has just jumped, as on meeting
// a barrier, and would mislead everyone. So a person's history is cleared when their curvature
// doubles or halves.
INLINE void update_history(const KernelContext *context, Batch batch, Vec change, Vec rise) {
    const Implicit *implicit = implicit_of(context);
    Vec now = apply_inverse(context, implicit->trial, batch, rise);
    Vec before = apply_inverse(context, implicit->accepted, batch, rise);
    Vec jump = minus(now, before);
    Mask smooth = at_most(dot(jump, jump), minimum(dot(now, now), dot(before, before)));
    write_slots(context, implicit->fresh + HISTORY_STEP, batch,
                choose_vec(smooth, change, vec_splat(0, 0)));
    write_slots(context, implicit->fresh + HISTORY_RISE, batch,
                choose_vec(smooth, rise, vec_splat(0, 0)));
    for (int32_t m = 0; m < implicit->remembered && any_lane(negate(smooth)); m++) {
        for (int32_t slot = implicit->history[m]; slot < implicit->history[m] + HISTORY_SLOTS;
             slot++) {
            write_slot(context, slot, batch, or_zero(smooth, read_slot(context, slot, batch)));
        }
    }
}

INLINE void compare_iterates(const KernelContext *context, Batch batch, Vec velocity,
                             const Energy *whole) {
    const Implicit *implicit = implicit_of(context);
    Vec change = minus(velocity, read_slots(context, implicit->accepted + ITERATE_VELOCITY, batch));
    Vec before = read_slots(context, implicit->accepted + ITERATE_GRADIENT, batch);
    adjust_trust(context, batch, change, before, whole->gradient);
    update_history(context, batch, change, minus(whole->gradient, before));
    write_slot(context, SLOT_SLOPE, batch, dot(before, change));
    write_slot(context, SLOT_END_SLOPE, batch, dot(whole->gradient, change));
    // The change is taken person by person, so that a small fall is not lost in the rounding of a
    // large total.
    write_slot(context, SLOT_CHANGE, batch,
               whole->value - read_slot(context, implicit->accepted + ITERATE_ENERGY, batch));
    write_slot(context, SLOT_ENERGY, batch, whole->value * whole->value);
    Mask moved =
        above(maximum(absolute(change.x), absolute(change.y)), splat(implicit->law.tolerance));
    write_slot(context, SLOT_MOVED, batch, or_zero(moved, splat(1)));
    Vec residual = apply_inverse(context, implicit->trial, batch, whole->gradient);
    write_slot(context, SLOT_RESIDUAL, batch, dot(residual, residual));
}

INLINE void kernel_evaluate(const ImplicitArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    int32_t trial = implicit_of(context)->trial;
    Trial people = read_trial(context, batch);
    Vec velocity = people.velocity;
    Floats pair_slack = splat(1e6F);
    Floats wall_slack = splat(1e6F);
    Energy pairs =
        add_threats(context, &people, energy_of_touchable(context, &people, &pair_slack));
    Energy walls = energy_of_walls(context, batch, velocity, &wall_slack);
    Energy whole = whole_energy(context, batch, velocity, &pairs, &walls);
    keep_to_top_speed(&whole, velocity, read_slot(context, SLOT_TOP_SPEED, batch));
    Floats slack = minimum(PAIR_SHARE * pair_slack, WALL_SHARE * wall_slack);
    Mask sound = positive(slack) & below(whole.value, splat(MOST_ENERGY)) &
                 below(whole.curvature.xx + whole.curvature.yy, splat(INFINITY));

    write_slots(context, trial + ITERATE_GRADIENT, batch, whole.gradient);
    write_slot(context, trial + ITERATE_ENERGY, batch, whole.value);
    write_slot(context, trial + ITERATE_LIMIT, batch, slack * (1.0F / context->duration));
    write_inverse(context, batch, whole.curvature);
    write_slot(context, SLOT_FAULT, batch, or_zero(negate(sound), splat(1)));
    compare_iterates(context, batch, velocity, &whole);
}
