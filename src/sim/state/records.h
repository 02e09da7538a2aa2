// All that changes in a tile during a run, as one record that does not depend on the partition.
// Records are what a checkpoint stores, and what moves when tiles change ranks.
#pragma once

#include "sim/simulation.h"

// The tile's part of each array that records.c lists follows it. A record with NO_TILE holds the
// departures of `people` instead.
typedef struct {
    int32_t tile; // in the whole site
    int32_t people, probes;
    int32_t words; // of four bytes, with these
} Record;

// An array of which each own tile has a part.
typedef struct {
    char *memory;
    bool is_on_backend;
    size_t item_bytes;
    const int32_t *first; // each tile's first item, and the last one's end; NULL for one item each
} TileArray;

typedef LIST(TileArray) TileArrays;

typedef struct {
    const Simulation *sim;
    TileArrays arrays; // on the host
    int32_t *first_person;
} Packer;

// Between two steps.
Packer packer_create(Simulation *sim);
void packer_free(Packer *packer);
size_t packer_tile_bytes(const Packer *packer, int32_t tile);
void packer_add_tile(const Packer *packer, int32_t tile, TextBuffer *records);

// The first record if `before` is NULL. NULL after the last.
static inline const Record *next_record(const TextBuffer *records, const Record *before) {
    size_t offset =
        before ? (size_t)((const char *)before - records->items) + before->words * sizeof(int32_t)
               : 0;
    return offset < records->count ? (const Record *)(records->items + offset) : NULL;
}

// Collective, for a stripped world whose site has been dealt. Sends the records to their tiles'
// owners, and gives the world its crowd, its equipment and its maps. False if they do not fit this
// rank's tiles.
bool records_settle(Simulation *sim, const TextBuffer *records);
