// What is kept of a step: who arrived, how many are inside, who is in each measuring area, and
// frames.
#pragma once

#include "core/agents/person.h"
#include "sim/measure/recording.h"
#include "site/batch.h"
#include "site/ground/regions.h"

INLINE void record_departure(const KernelContext *context, const Person *person, int32_t exit,
                             float event) {
    int64_t place = shared_add(&context->tally.census->departed, 1);
    recording_of(context)->departures[place] = departure_of(person, exit, context->number, event);
}

INLINE void record_floor_changes(const KernelContext *context, Batch batch) {
    const int32_t *from = context->scratch.from_tile;
    const int32_t *to = context->people.tile;
    const int32_t *floors = context->site_data.tile_floor;
    Mask moved = negate(equal_int(read_ints(from, batch), read_ints(to, batch)));
    for (uint32_t bits = batch_bits(batch, moved); bits;) {
        int32_t i = batch.first + take_bit(&bits);
        if (to[i] != NO_TILE && floors[to[i]] != floors[from[i]]) {
            shared_raise(recording_of(context)->floor_left + floors[from[i]],
                         (int64_t)context->number * STEP_TICKS +
                             (int64_t)(context->scratch.event[i] * (float)STEP_TICKS));
        }
    }
}

// Counts the few who have left rather than the many inside, so that threads seldom touch the shared
// total. They never change ranks.
INLINE void count_walking_on(const KernelContext *context, Batch batch) {
    Mask stays = unequal_int(read_ints(context->people.tile, batch), splat_int(NO_TILE));
    int count = count_bits(batch_bits(batch, stays & has_left(context, batch)));
    if (count > 0) {
        shared_add(&context->tally.census->walking_on, count);
    }
}

// This runs after the move.
INLINE void kernel_arrivals(const RecordingArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    record_floor_changes(context, batch);
    count_walking_on(context, batch);
    Mask arrived =
        negate(equal_int(read_ints(context->scratch.arrival, batch), splat_int(NOT_ARRIVED)));
    for (uint32_t bits = batch_bits(batch, arrived); bits;) {
        int32_t i = batch.first + take_bit(&bits);
        int32_t exit = context->scratch.arrival[i];
        float event = context->scratch.event[i];
        Person person = read_person(&context->people, i);
        person.x += person.vx * event * context->duration;
        person.y += person.vy * event * context->duration;
        record_departure(context, &person, exit, event);
        if (exit >= 0) {
            shared_add(context->tally.crossings + 2 * (int64_t)exit, 1);
        }
    }
}

// This runs at the end of the run.
INLINE void kernel_remaining(const RecordingArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    for (uint32_t bits = batch_bits(batch, negate(has_left(context, batch))); bits;) {
        Person person = read_person(&context->people, batch.first + take_bit(&bits));
        record_departure(context, &person, NOT_ARRIVED, 0);
    }
}

// A stride is straight, so a frame within the step lies on it.
INLINE TrajectorySample sample_in_step(const KernelContext *context, int32_t i, float share) {
    const People *people = &context->people;
    float event = context->scratch.event[i];
    bool arrived = context->scratch.arrival[i] != NOT_ARRIVED;
    bool present = arrived ? share < event : people->past_exit[i] == 0;
    int32_t tile = !present || share < event ? context->scratch.from_tile[i] : people->tile[i];
    float back = ((arrived ? 0.0F : 1.0F) - share) * context->duration;
    bool has_space = present && context->site_data.classes[people->agent_class[i]].model ==
                                    recording_of(context)->space_model;
    TrajectorySample sample = {
        present ? people->id[i] : 0, (uint16_t)context->site_data.tile_floor[tile],
        has_space ? (uint16_t)(context->scratch.space_lost[i] * (float)SPACE_UNITS)
                  : (uint16_t)NO_SPACE,
        people->x[i] - people->vx[i] * back, people->y[i] - people->vy[i] * back};
    return sample;
}

// This runs after the move, or with a share of 0 before the first step.
INLINE void kernel_frame(const RecordingArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const People *people = &context->people;
    for (int32_t i = batch.first; i < batch.first + batch.count; i++) {
        if (recording_of(context)->frame_share > 0) {
            recording_of(context)->frame[i] =
                sample_in_step(context, i, recording_of(context)->frame_share);
        } else {
            TrajectorySample start = {people->id[i],
                                      (uint16_t)context->site_data.tile_floor[people->tile[i]],
                                      NO_SPACE, people->x[i], people->y[i]};
            recording_of(context)->frame[i] = start;
        }
    }
}

INLINE void kernel_areas(const RecordingArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const Tile *tile = context->site_data.tiles + batch.tile;
    for (int32_t a = 0; a < tile->areas.count; a++) {
        const Region *area = context->site_data.regions + tile->areas.first + a;
        Mask inside = in_region(&context->site_data, area,
                                read_vec(context->people.x, context->people.y, batch)) &
                      negate(has_left(context, batch));
        Ints speed =
            to_ints(length(read_vec(context->people.vx, context->people.vy, batch)) * 1e6F);
        int64_t *occupancy = recording_of(context)->occupancy + 2 * (int64_t)area->index;
        for (uint32_t bits = batch_bits(batch, inside); bits;) {
            shared_sum(occupancy, 1);
            shared_sum(occupancy + 1, lane_int(speed, take_bit(&bits)));
        }
    }
}
