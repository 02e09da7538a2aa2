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
    float (*pending)(void *solver, int32_t tile);
    // By own tile, or NULL for all. The others are not asked until a tile that they see changes.
    const bool *first_tiles;
} TileSolver;

// Whether any of the held tiles that an own tile sees is marked. It sees itself too.
bool sees_marked(const Site *site, int32_t tile, const bool *marked);
// Collective.
void solve_in_rounds(const Site *site, TileSolver solver);
