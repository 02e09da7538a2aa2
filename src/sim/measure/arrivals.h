// What the move records of a batch: who has arrived or changed floor, and who still walks on.
#pragma once

#include "core/agents/person.h"
#include "sim/measure/recording.h"
#include "site/batch.h"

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

INLINE void record_arrivals(const KernelContext *context, Batch batch) {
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
