// What people know of the crowd beyond their neighbours, as the kernels see it.
#pragma once

#include "core/simd/inline.h"
#include "site/context.h"

enum {
    MAX_LEVELS = 8,
    // Each tile has a quadtree of its people. The children of node n are 4n + 1 to 4n + 4.
    TREE_DEPTH = 4,
    TILE_LEAVES = 1 << (TREE_DEPTH - 1), // along a side
    FIRST_LEAF = 21,
    TREE_NODES = FIRST_LEAF + TILE_LEAVES * TILE_LEAVES,
    SECTORS = 16,
    PERSON_MASS = 4096,      // what one person adds to a level of the pyramid
    CLOSED_CELL = -(1 << 30) // the initial value of a pyramid's cell that is near a wall
};

// The people of one node.
typedef struct __attribute__((aligned(16))) {
    float x, y, vx, vy;  // means
    float radius;        // m to the furthest centre; negative for nobody
    float separation;    // m, the widest gap among them; infinite where a wall runs through
    float inconsistency; // m/s²
    float levels;        // for how many of them its motion can be trusted
} Cluster;

typedef struct {
    float ahead;               // s
    float edge;                // m, the far edge of its band
    float shrink;              // the factor on radii
    int32_t first_cell, cells; // in a tile's pyramid, and along its side
} Level;

typedef enum { BLEND_DISCRETE, BLEND_CONTINUOUS, BLEND_BY_CROWD } Blend;

typedef struct {
    Blend blend;
    bool due; // the far crowd is searched again in this step
    int32_t levels;
    float separation;               // m
    float max_inconsistency;        // m/s²; infinite where it curtails nothing
    float density[2], variation[2]; // of the blend

    // These are constant, and go by own tile. A *record* is an own tile, or a ghost tile; the
    // ghosts are numbered after the own tiles.
    int32_t window;         // tiles that it sees each way
    const int32_t *records; // of its floor's tiles in the window, by row and column; or NO_TILE
    const int32_t *sight;   // by leaf and sector, a byte each: how far there is surely no wall
    float sight_unit;       // m
    const int32_t *walled;  // by node

    // By record.
    Cluster *clusters;
    int32_t *pyramids;
    int32_t pyramid_cells;

    // Level 0 is the present. The array comes last, because behind a long array of structs GCC 12's
    // __builtin_clear_padding, which the CUDA stand-in uses, clears the wrong bytes.
    Level level[MAX_LEVELS + 1];
} Lookahead;

typedef struct {
    KernelContext context;
    Lookahead lookahead;
} LookaheadArguments;

// The context must be that of a kernel that was launched with LookaheadArguments.
INLINE const Lookahead *lookahead_of(const KernelContext *context) {
    return &((const LookaheadArguments *)(const void *)context)->lookahead;
}
