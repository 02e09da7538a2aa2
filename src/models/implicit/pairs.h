// The energy of a batch's people with their neighbours. Most neighbours are too far off to touch
// and on no collision course. A screening goes through them all, picks out the threats, and folds
// the faint barriers of the rest into each person's quadratic term. The iterations until the next
// screening then see only the threats and the touchable neighbours.
#pragma once

#include "models/implicit/lists.h"

#define THREAT_MARGIN 0.2F // m²/s, for the change of velocities between two screenings

// Also lowers `slack` to that of the tightest pair, which is not positive after a collision.
INLINE void add_barriers(const KernelContext *context, const ListedNeighbour *neighbours,
                         int32_t count, Energy *sum, Floats *slack) {
    Pair pairs[STAGED_ROWS];
    Approach closest[STAGED_ROWS];
    for (int32_t k = 0; k < count; k++) {
        pairs[k] = pair_of(neighbours[k].offset, neighbours[k].radii, neighbours[k].hidden,
                           context->duration);
    }
    for (int32_t k = 0; k < count; k++) {
        closest[k] = closest_approach(pairs + k, neighbours[k].closing, context->duration);
        *slack = choose(neighbours[k].present, minimum(*slack, closest[k].slack), *slack);
    }
    for (int32_t k = 0; k < count; k++) {
        add_barrier(&implicit_of(context)->law, pairs + k, closest + k, neighbours[k].present,
                    context->duration, sum);
    }
}

STAGE Energy energy_of_touchable(const KernelContext *context, const Trial *trial, Floats *slack) {
    Rows rows = read_rows(context, trial->batch, LIST_TOUCHABLE);
    Energy sum = no_energy();
    Floats least = *slack;
    for (int32_t first = 0; first < rows.longest; first += STAGED_ROWS) {
        ListedNeighbour neighbours[STAGED_ROWS];
        int32_t count = read_neighbours(context, trial, &rows, first, neighbours);
        add_barriers(context, neighbours, count, &sum, &least);
    }
    *slack = least;
    return sum;
}

INLINE void add_anticipation(const KernelContext *context, const ListedNeighbour *neighbours,
                             int32_t count, Energy *sum) {
    const PowerLaw *law = &implicit_of(context)->law;
    CollisionCone cones[STAGED_ROWS];
    Threat threats[STAGED_ROWS];
    Anticipation anticipations[STAGED_ROWS];
    for (int32_t k = 0; k < count; k++) {
        const ListedNeighbour *with = neighbours + k;
        cones[k] =
            collision_cone(law, with->offset, touching_of(with->offset, with->radii, with->present),
                           with->closing, with->present, context->duration);
    }
    for (int32_t k = 0; k < count; k++) {
        threats[k] = threat_of(law, cones + k, context->duration);
    }
    for (int32_t k = 0; k < count; k++) {
        anticipations[k] = anticipation_of(law, threats[k].rate);
    }
    for (int32_t k = 0; k < count; k++) {
        add_anticipation_term(law, anticipations[k], threats[k].gradient, context->duration, sum);
    }
}

STAGE Energy add_threats(const KernelContext *context, const Trial *trial, Energy sum) {
    Rows rows = read_rows(context, trial->batch, LIST_THREATS);
    for (int32_t first = 0; first < rows.longest; first += STAGED_ROWS) {
        ListedNeighbour neighbours[STAGED_ROWS];
        int32_t count = read_neighbours(context, trial, &rows, first, neighbours);
        add_anticipation(context, neighbours, count, &sum);
    }
    return sum;
}

INLINE void pick_threats(const KernelContext *context, Batch batch,
                         const ListedNeighbour *neighbours, int32_t count, Rows *threats) {
    for (const ListedNeighbour *with = neighbours; with < neighbours + count; with++) {
        Mask seen = with->present & negate(with->hidden) & first_lanes(batch.count);
        list_append(threats, with->entry,
                    seen & may_threaten(&implicit_of(context)->law, with->offset,
                                        with->radii + BODY_MARGIN, with->closing, THREAT_MARGIN,
                                        context->duration));
    }
}

// Returns the energy of the distant neighbours' barriers.
STAGE Energy screen_neighbours(const KernelContext *context, const Trial *trial) {
    Rows threats = empty_rows(context, trial->batch, LIST_THREATS);
    Energy sum = no_energy();
    Floats slack = splat(0);
    for (int list = LIST_TOUCHABLE; list <= LIST_DISTANT; list++) {
        Rows rows = read_rows(context, trial->batch, (List)list);
        for (int32_t first = 0; first < rows.longest; first += STAGED_ROWS) {
            ListedNeighbour neighbours[STAGED_ROWS];
            int32_t count = read_neighbours(context, trial, &rows, first, neighbours);
            pick_threats(context, trial->batch, neighbours, count, &threats);
            add_barriers(context, neighbours, list == LIST_DISTANT ? count : 0, &sum, &slack);
        }
    }
    write_lengths(context, trial->batch, LIST_THREATS, &threats);
    return sum;
}

// The quadratic has the exact gradient at the trial velocity, and enough curvature in any
// direction.
INLINE void kernel_screen(const ImplicitArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    Trial trial = read_trial(context, batch);
    Energy distant = screen_neighbours(context, &trial);
    float pull = implicit_of(context)->law.goal_rate * context->duration;
    Vec change = minus(trial.velocity, read_vec(context->people.vx, context->people.vy, batch));
    Vec lack = minus(trial.velocity, read_slots(context, SLOT_PREFERRED, batch));
    Vec gradient = plus(plus(change, times(lack, splat(pull))), distant.gradient);
    Floats stiffness = (1 + pull) + distant.curvature.xx + distant.curvature.yy;
    write_slots(context, SLOT_MINIMUM, batch,
                minus(trial.velocity, times(gradient, 1.0F / stiffness)));
    write_slot(context, SLOT_STIFFNESS, batch, stiffness);
}
