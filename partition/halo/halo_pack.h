// Packs people for the peers that hold their tile, and unpacks what the peers sent.
//
// A person's first row has the fields that neighbours read, which is all that a halo needs. For the
// rank that now owns the person, rows that start with NO_TILE follow with the other fields. Rows of
// one length let a GPU unpack them all at once. Their order is arbitrary, since a sort follows.
#pragma once

#include "core/backend/kernel.h"
#include "core/simd/lanes.h"
#include "partition/halo/halo_data.h"

// Returns the first of that many rows for a peer, or NULL if its outbox is full.
INLINE uint32_t *take_rows(const HaloPack *pack, int64_t peer, int32_t rows) {
    int64_t first = shared_add(pack->rows_taken + peer, rows);
    return first + rows <= pack->capacity
               ? pack->outbox + (peer * pack->capacity + first) * pack->row_words
               : NULL;
}

// Returns the offset of a field, by its place in the list, in words from the start of a person's
// first row.
INLINE int32_t word_of_field(const HaloPack *pack, int32_t field) {
    return field + (field - 1) / (pack->row_words - 1);
}

INLINE void pack_person(const PackArguments *arguments, int32_t i, int32_t peer) {
    const HaloPack *pack = &arguments->pack;
    const FieldList *fields = &arguments->fields;
    int32_t tile = arguments->people.tile[i];
    int32_t count = peer == pack->owner_peer[tile] ? fields->count : fields->halo_count;
    int32_t rows = word_of_field(pack, count - 1) / pack->row_words + 1;
    uint32_t *sent = take_rows(pack, peer, rows);
    if (!sent) {
        return;
    }
    sent[0] = (uint32_t)pack->global[tile];
    for (int32_t f = 1; f < fields->halo_count; f++) {
        sent[f] = arguments->people.column[fields->number[f]][i];
    }
    for (int32_t word = pack->row_words; word < rows * pack->row_words; word++) {
        sent[word] = (uint32_t)NO_TILE;
    }
    for (int32_t f = fields->halo_count; f < count; f++) {
        sent[word_of_field(pack, f)] = arguments->people.column[fields->number[f]][i];
    }
}

INLINE void kernel_pack(const PackArguments *arguments, Batch batch) {
    const HaloPack *pack = &arguments->pack;
    for (int32_t i = batch.first; i < batch.first + batch.count; i++) {
        int32_t tile = arguments->people.tile[i];
        if (tile == NO_TILE) {
            continue;
        }
        for (int32_t h = pack->holder_start[tile]; h < pack->holder_start[tile + 1]; h++) {
            pack_person(arguments, i, pack->holders[h]);
        }
    }
}

// Every row takes a person's place, and the sort drops those with NO_TILE. A field that was not
// sent repeats the first person's, because the sort skips a column whose values are all equal.
INLINE void kernel_unpack(const PackArguments *arguments, Batch batch) {
    const HaloPack *pack = &arguments->pack;
    const FieldList *fields = &arguments->fields;
    for (int32_t i = batch.first; i < batch.first + batch.count; i++) {
        const uint32_t *row = pack->inbox + (int64_t)(i - pack->first_received) * pack->row_words;
        int32_t tile = (int32_t)row[0] == NO_TILE ? NO_TILE : pack->local[row[0]];
        int32_t sent = tile == NO_TILE          ? 0
                       : tile < pack->own_tiles ? fields->count
                                                : fields->halo_count;
        arguments->people.tile[i] = tile;
        for (int32_t f = 1; f < fields->count; f++) {
            uint32_t *column = arguments->people.column[fields->number[f]];
            if (f < sent) {
                column[i] = row[f < fields->halo_count ? f : word_of_field(pack, f)];
            } else {
                column[i] = pack->first_received > 0 ? column[0] : 0;
            }
        }
    }
}

// Every holder has a tile's people in the same order, so a place in the tile names a person.
INLINE void kernel_pack_trials(const PackArguments *arguments, Batch batch) {
    const HaloPack *pack = &arguments->pack;
    for (int32_t i = batch.first; i < batch.first + batch.count; i++) {
        int64_t tile = arguments->people.tile[i];
        for (int32_t h = pack->holder_start[tile]; h < pack->holder_start[tile + 1]; h++) {
            uint32_t *sent = take_rows(pack, pack->holders[h], 1);
            if (sent) {
                sent[0] = (uint32_t)pack->global[tile];
                sent[1] = (uint32_t)(i - arguments->bin_start[tile * TILE_BINS]);
                copy_words(sent + 2, arguments->trials[i].value + 2, 2);
            }
        }
    }
}

INLINE void kernel_unpack_trials(const PackArguments *arguments, Batch batch) {
    const HaloPack *pack = &arguments->pack;
    for (int64_t entry = batch.first; entry < batch.first + batch.count; entry++) {
        const uint32_t *row = pack->inbox + entry * TRIAL_WORDS;
        int32_t i =
            arguments->bin_start[(int64_t)pack->local[row[0]] * TILE_BINS] + (int32_t)row[1];
        Quad motion = {{arguments->people.x[i], arguments->people.y[i], 0, 0}};
        copy_words(motion.value + 2, row + 2, 2);
        arguments->trials[i] = motion;
    }
}
