// Which tiles can see each other, and how METIS deals them to the ranks.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/problem.h"

// Symmetric, with no tile next to itself. Every rank holds the same one.
typedef struct {
    int32_t count;
    int32_t *start; // count + 1 offsets into `adjacent`
    int32_t *adjacent;
    int32_t *people; // in each tile at the start, roughly
    int32_t *floor;
} TileGraph;

// Collective. Gives each tile's rank. Some ranks may get none.
bool tile_graph_partition(const TileGraph *graph, int32_t *owner, Problem *problem);
// The same on one rank alone, by these weights. They are at least 1, and their sum fits 31 bits.
bool tile_graph_split(const TileGraph *graph, int32_t *weights, int32_t ranks, int32_t *owner,
                      Problem *problem);
void tile_graph_free(TileGraph *graph);
