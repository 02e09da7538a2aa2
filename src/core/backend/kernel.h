// A kernel is one function, written once over lanes, that every backend can launch.
//
// A feature defines its kernels with DEFINE_KERNEL in a file named kernels.c, which the build finds
// by itself. Its host code declares them as `extern const Kernel NAME`.
#pragma once

#include <stddef.h>

#include "core/geometry/primitives.h"

// What one call of a kernel works on.
typedef struct {
    int32_t first, count, tile;
} Batch;

typedef enum {
    BY_PERSON, // up to LANES consecutive people
    BY_TILE,   // the same, but all in `tile`, so the people must be sorted
    BY_RUN,    // the same, but the CPU takes all of a tile's people in one batch
    // A batch is some rows of the work item numbered `tile`. The CPU takes all of an item's rows in
    // one batch, and a GPU takes one row in each.
    BY_ROW,
    BY_TEAM, // The same with one row, which the threads of a team share. See core/simd/team.h.
} KernelKind;

typedef enum { WIDTH_SCALAR, WIDTH_VEC4, WIDTH_AVX2, WIDTH_AVX512, WIDTH_COUNT } Width;

// Runs a kernel over the people or the rows of one tile or item.
typedef void CpuKernel(const void *arguments, Span span, int32_t tile);

typedef struct {
    KernelKind kind;
    size_t argument_bytes;
    CpuKernel *cpu[WIDTH_COUNT];
} Kernel;

// What one launch works on: consecutive people and the tiles that they fill, or rows and items.
typedef struct {
    Span people, tiles;
    const int32_t *bin_start, *tile_of_person; // for BY_TILE and BY_RUN
    // This lets the load balancer charge the time to a tile. It is 0 where the items do not belong
    // to tiles.
    int32_t items_a_tile;
} Part;

static inline Part part_of_people(Span people) {
    Part part = {people, {0, 0}, NULL, NULL, 0};
    return part;
}

// Returns a launch over that many items for each of the rank's own tiles, tile after tile.
static inline Part part_of_tile_rows(int32_t tiles, int32_t items_a_tile, int32_t rows) {
    int32_t items = tiles * items_a_tile;
    Part part = {{0, items > 0 ? rows : 0}, {0, items}, NULL, NULL, items_a_tile};
    return part;
}

static inline Part part_of_rows(int32_t items, int32_t rows) {
    Part part = part_of_tile_rows(items, 1, rows);
    part.items_a_tile = 0;
    return part;
}
