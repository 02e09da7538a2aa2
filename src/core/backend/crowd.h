// A rank's people, in a backend's memory.
#pragma once

#include "core/agents/people.h"
#include "core/backend/buffer.h"

// Where a rank's border, own and halo ranges end, in tiles or in people. See `Domain`.
typedef struct {
    int32_t border, own, all;
} Extent;

typedef struct Crowd {
    Backend *backend;
    People people;
    Scratch scratch;
    Quad *neighbour_data;
    int32_t *bin_start;
    Extent tiles;
    Extent count; // `border` and `own` as of the last sort
    int32_t capacity;
    FieldList fields; // the columns of `people` that exist
    float tile_size;  // m
} Crowd;

static inline int32_t crowd_bytes_per_person(FieldSet fields) {
    return 4 * (field_list(fields).count + SCRATCH_COLUMNS + 4 * NEIGHBOUR_DATA_QUADS);
}

void crowd_create(Crowd *crowd, Backend *backend, Extent tiles, float tile_size, FieldList fields);
// Releases the scratch and the neighbour data. The people can then be read, but not stepped.
void crowd_free_scratch(Crowd *crowd);
void crowd_free(Crowd *crowd);
// Growing keeps the people, but not the scratch or the neighbour data.
void crowd_reserve(Crowd *crowd, int32_t count);
// The crowd must be in host memory.
void crowd_append(Crowd *crowd, const Person *person);
// Adds people who have their tiles to a sorted crowd, and sorts it again.
void crowd_insert(Crowd *crowd, const Person *people, int32_t count);
// Moves a crowd from host memory to another backend, and sorts it.
void crowd_move(Crowd *crowd, Backend *to);
// Orders people by tile, bin and id, and drops those without a tile. Overwrites the scratch.
void crowd_sort(Crowd *crowd);
// Returns the index of each own tile's first person, and then the number of people. Release the
// array with free().
int32_t *crowd_fetch_tile_starts(const Crowd *crowd);
// Sets the count and the `tile` column of an empty crowd whose other columns have been filled in,
// tile after tile from those starts.
void crowd_assign_tiles(Crowd *crowd, const int32_t *starts);
// Copies the field of that number to the host. Release the copy with free(), or hand it to the
// second function, which frees it. That must not be one of the NEIGHBOUR_DATA_FIELDS of a sorted
// crowd.
void *crowd_fetch_column(const Crowd *crowd, int number);
void crowd_store_column(Crowd *crowd, int number, void *values);
// Gives everyone the same value in the field of that number.
void crowd_fill_column(Crowd *crowd, int number, uint32_t value);

static inline Part crowd_part(const Crowd *crowd, Span people, Span tiles) {
    Part part = {people, tiles, crowd->bin_start, crowd->people.tile, 1};
    return part;
}

static inline Part crowd_own(const Crowd *crowd) {
    return crowd_part(crowd, (Span){0, crowd->count.own}, (Span){0, crowd->tiles.own});
}

// Returns the people who can reach a tile of another rank in this step.
static inline Part crowd_border(const Crowd *crowd) {
    return crowd_part(crowd, (Span){0, crowd->count.border}, (Span){0, crowd->tiles.border});
}

static inline Part crowd_interior(const Crowd *crowd) {
    Extent people = crowd->count;
    Extent tiles = crowd->tiles;
    return crowd_part(crowd, (Span){people.border, people.own - people.border},
                      (Span){tiles.border, tiles.own - tiles.border});
}

// The crowd must be in host memory.
static inline int32_t crowd_tile_start(const Crowd *crowd, int32_t tile) {
    return crowd->bin_start[(int64_t)tile * TILE_BINS];
}
