// Solves a front over the tiles of all ranks, in rounds. A tile works from its neighbours' state of
// the round before, and global values alone decide which tiles take part in a round. So the
// partition cannot affect the result. Only tiles near the front take part, which saves most of them
// from working twice.
#pragma once

#include "site/site.h"

typedef struct {
    void *solver;
    void *states; // by held tile
    size_t state_bytes;
    // Returns the tile's new state in memory from malloc(), or NULL if it is unchanged. It must
    // take up all that is pending up to `front`, in m. Threads call it for several tiles at once.
    void *(*advance)(void *solver, int32_t tile, double front);
    // Returns the lowest value that an own tile has yet to take up, or INFINITY.
    float (*pending)(const void *solver, int32_t tile);
} TileSolver;

// Collective.
void solve_in_rounds(const Site *site, TileSolver solver);
