// Packing people for the peers that hold their tile, and unpacking what the peers sent. The order
// in a message is arbitrary: the sort that follows makes up for it.
#pragma once

#include "core/agents/person.h"
#include "core/simd/lanes.h"

// Where a person goes for the holder of that number. NULL if the box is full.
INLINE uint32_t *take_place(const HaloPack *pack, int32_t holder) {
    int64_t peer = pack->holders[holder];
    int64_t place = shared_add(pack->posted + peer, 1);
    return place < pack->room ? pack->outbox + (peer * pack->room + place) * pack->columns : NULL;
}

INLINE void kernel_pack(const KernelContext *step, Batch batch) {
    const HaloPack *pack = &step->pack;
    for (int32_t i = batch.first; i < batch.first + batch.count; i++) {
        int32_t tile = step->people.tile[i];
        if (tile == NO_TILE) {
            continue;
        }
        for (int32_t h = pack->holder_start[tile]; h < pack->holder_start[tile + 1]; h++) {
            uint32_t *sent = take_place(pack, h);
            if (sent) {
                copy_person(&step->people, i, sent, pack->columns);
                sent[TILE_COLUMN] = (uint32_t)pack->global[tile];
            }
        }
    }
}

INLINE void kernel_unpack(const KernelContext *step, Batch batch) {
    const HaloPack *pack = &step->pack;
    for (int32_t i = batch.first; i < batch.first + batch.count; i++) {
        const uint32_t *received =
            pack->inbox + (int64_t)(i - pack->first_received) * pack->columns;
        write_person(&step->people, i, received, pack->columns);
        step->people.tile[i] = pack->local[received[TILE_COLUMN]];
    }
}

// Every holder has a tile's people in the same order. So a trial is its tile, its place in that,
// and a velocity.
INLINE void kernel_pack_trials(const KernelContext *step, Batch batch) {
    const HaloPack *pack = &step->pack;
    for (int32_t i = batch.first; i < batch.first + batch.count; i++) {
        int64_t tile = step->people.tile[i];
        for (int32_t h = pack->holder_start[tile]; h < pack->holder_start[tile + 1]; h++) {
            uint32_t *sent = take_place(pack, h);
            if (sent) {
                sent[0] = (uint32_t)pack->global[tile];
                sent[1] = (uint32_t)(i - step->bin_start[tile * TILE_BINS]);
                memcpy(sent + 2, step->implicit.trials[i].value + 2, 2 * sizeof(float));
            }
        }
    }
}

INLINE void kernel_unpack_trials(const KernelContext *step, Batch batch) {
    const HaloPack *pack = &step->pack;
    for (int64_t entry = batch.first; entry < batch.first + batch.count; entry++) {
        const uint32_t *received = pack->inbox + entry * TRIAL_COLUMNS;
        int32_t i =
            step->bin_start[(int64_t)pack->local[received[0]] * TILE_BINS] + (int32_t)received[1];
        Quad motion = {{step->people.x[i], step->people.y[i], 0, 0}};
        memcpy(motion.value + 2, received + 2, 2 * sizeof(float));
        step->implicit.trials[i] = motion;
    }
}
