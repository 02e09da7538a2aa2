// What is kept of a step: who arrived, how many are inside, and frames.
#pragma once

#include "core/agents/person.h"
#include "site/batch.h"

INLINE void record_departure(const KernelContext *step, const Person *person, int32_t exit,
                             float event) {
    int64_t place = shared_add(&step->tally.census->departed, 1);
    step->tally.departures[place] = departure_of(person, exit, step->number, event);
}

INLINE void record_floor_changes(const KernelContext *step, Batch batch) {
    const int32_t *from = step->scratch.from_tile;
    const int32_t *to = step->people.tile;
    const int32_t *floors = step->terrain.tile_floor;
    Mask moved = negate(equal_int(read_ints(from, batch), read_ints(to, batch)));
    for (uint32_t bits = batch_bits(batch, moved); bits;) {
        int32_t i = batch.first + take_bit(&bits);
        if (to[i] != NO_TILE && floors[to[i]] != floors[from[i]]) {
            shared_raise(step->tally.floor_left + floors[from[i]],
                         (int64_t)step->number * STEP_TICKS +
                             (int64_t)(step->scratch.event[i] * (float)STEP_TICKS));
        }
    }
}

// After moving.
INLINE void kernel_arrivals(const KernelContext *step, Batch batch) {
    record_floor_changes(step, batch);
    Mask arrived =
        negate(equal_int(read_ints(step->scratch.arrival, batch), splat_int(NOT_ARRIVED)));
    for (uint32_t bits = batch_bits(batch, arrived); bits;) {
        int32_t i = batch.first + take_bit(&bits);
        int32_t exit = step->scratch.arrival[i];
        float event = step->scratch.event[i];
        Person person = read_person(&step->people, i);
        person.x += person.vx * event * step->duration;
        person.y += person.vy * event * step->duration;
        record_departure(step, &person, exit, event);
        if (exit >= 0) {
            shared_add(step->tally.crossings + 2 * (int64_t)exit, 1);
        }
    }
}

// At the end of the run.
INLINE void kernel_remaining(const KernelContext *step, Batch batch) {
    for (uint32_t bits = batch_bits(batch, negate(has_left(step, batch))); bits;) {
        Person person = read_person(&step->people, batch.first + take_bit(&bits));
        record_departure(step, &person, NOT_ARRIVED, 0);
    }
}

// Counts the few who have left rather than the many inside, to spare the shared total.
INLINE void kernel_census(const KernelContext *step, Batch batch) {
    for (uint32_t bits = batch_bits(batch, has_left(step, batch)); bits; take_bit(&bits)) {
        shared_add(&step->tally.census->walking_on, 1);
    }
}

// A stride is straight, so a frame within the step lies on it.
INLINE TrajectorySample sample_in_step(const KernelContext *step, int32_t i, float share) {
    const People *people = &step->people;
    float event = step->scratch.event[i];
    bool arrived = step->scratch.arrival[i] != NOT_ARRIVED;
    bool present = arrived ? share < event : people->beyond[i] == 0;
    int32_t tile = !present || share < event ? step->scratch.from_tile[i] : people->tile[i];
    float back = ((arrived ? 0.0F : 1.0F) - share) * step->duration;
    bool has_space =
        present && step->terrain.classes[people->agent_class[i]].model == step->tally.space_model;
    TrajectorySample sample = {
        present ? people->id[i] : 0, (uint16_t)step->terrain.tile_floor[tile],
        has_space ? (uint16_t)(step->scratch.space_lost[i] * (float)SPACE_UNITS)
                  : (uint16_t)NO_SPACE,
        people->x[i] - people->vx[i] * back, people->y[i] - people->vy[i] * back};
    return sample;
}

// After moving; or, with a share of 0, before the first step.
INLINE void kernel_frame(const KernelContext *step, Batch batch) {
    const People *people = &step->people;
    for (int32_t i = batch.first; i < batch.first + batch.count; i++) {
        if (step->tally.frame_share > 0) {
            step->tally.frame[i] = sample_in_step(step, i, step->tally.frame_share);
        } else {
            TrajectorySample start = {people->id[i],
                                      (uint16_t)step->terrain.tile_floor[people->tile[i]], NO_SPACE,
                                      people->x[i], people->y[i]};
            step->tally.frame[i] = start;
        }
    }
}
