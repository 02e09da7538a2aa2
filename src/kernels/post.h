// Packing people for the peers that hold their tile, and unpacking what the peers sent. The order
// in a message is arbitrary: the sort that follows makes up for it.
#pragma once

#include "kernels/lanes.h"
#include "kernels/person.h"

// Where a person goes for the holder of that number. NULL if the box is full.
INLINE uint32_t *take_place(const Post *post, int32_t holder) {
    int64_t peer = post->holders[holder];
    int64_t place = shared_add(post->posted + peer, 1);
    return place < post->room ? post->outbox + (peer * post->room + place) * post->columns : NULL;
}

INLINE void kernel_pack(const Step *step, Batch batch) {
    const Post *post = &step->post;
    for (int32_t i = batch.first; i < batch.first + batch.count; i++) {
        int32_t tile = step->people.tile[i];
        if (tile == NO_TILE) {
            continue;
        }
        for (int32_t h = post->holder_start[tile]; h < post->holder_start[tile + 1]; h++) {
            uint32_t *sent = take_place(post, h);
            if (sent) {
                copy_person(&step->people, i, sent, post->columns);
                sent[TILE_COLUMN] = (uint32_t)post->global[tile];
            }
        }
    }
}

INLINE void kernel_unpack(const Step *step, Batch batch) {
    const Post *post = &step->post;
    for (int32_t i = batch.first; i < batch.first + batch.count; i++) {
        const uint32_t *received =
            post->inbox + (int64_t)(i - post->first_received) * post->columns;
        write_person(&step->people, i, received, post->columns);
        step->people.tile[i] = post->local[received[TILE_COLUMN]];
    }
}

// Every holder has a tile's people in the same order. So a trial is its tile, its place in that,
// and a velocity.
INLINE void kernel_pack_trials(const Step *step, Batch batch) {
    const Post *post = &step->post;
    for (int32_t i = batch.first; i < batch.first + batch.count; i++) {
        int64_t tile = step->people.tile[i];
        for (int32_t h = post->holder_start[tile]; h < post->holder_start[tile + 1]; h++) {
            uint32_t *sent = take_place(post, h);
            if (sent) {
                sent[0] = (uint32_t)post->global[tile];
                sent[1] = (uint32_t)(i - step->bin_start[tile * TILE_BINS]);
                memcpy(sent + 2, step->implicit.trials[i].value + 2, 2 * sizeof(float));
            }
        }
    }
}

INLINE void kernel_unpack_trials(const Step *step, Batch batch) {
    const Post *post = &step->post;
    for (int64_t entry = batch.first; entry < batch.first + batch.count; entry++) {
        const uint32_t *received = post->inbox + entry * TRIAL_COLUMNS;
        int32_t i =
            step->bin_start[(int64_t)post->local[received[0]] * TILE_BINS] + (int32_t)received[1];
        Quad motion = {{step->people.x[i], step->people.y[i], 0, 0}};
        memcpy(motion.value + 2, received + 2, 2 * sizeof(float));
        step->implicit.trials[i] = motion;
    }
}
