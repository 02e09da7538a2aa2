// Copies words between a grid and a message. A work item is a cell, and a row is one of its words.
#pragma once

#include "core/backend/kernel.h"
#include "core/simd/lanes.h"
#include "partition/halo/halo_data.h"

INLINE int32_t *grid_word(const Transfer *transfer, int32_t place, int64_t word) {
    GridCell at = transfer->places[place];
    return (int32_t *)transfer->grid.memory + at.tile * transfer->grid.tile_words + at.cell +
           word * transfer->grid.stride;
}

INLINE void kernel_collect(const Transfer *transfer, Batch batch) {
    int32_t *box = transfer->box + (int64_t)batch.tile * transfer->grid.words;
    for (int32_t word = batch.first; word < batch.first + batch.count; word++) {
        copy_words(box + word, grid_word(transfer, batch.tile, word), 1);
    }
}

INLINE void kernel_add_up(const Transfer *transfer, Batch batch) {
    const int32_t *box = transfer->box + (int64_t)batch.tile * transfer->grid.words;
    for (int32_t word = batch.first; word < batch.first + batch.count; word++) {
        shared_add_int(grid_word(transfer, batch.tile, word), box[word]);
    }
}
