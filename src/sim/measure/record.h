// What is kept of the crowd: who is in each measuring area, frames, and who remains at the end.
#pragma once

#include "sim/measure/arrivals.h"
#include "site/ground/regions.h"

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
