// Which tiles can see each other, and how METIS partitions them among the ranks.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "partition/comm/comm.h"

typedef LIST(int32_t) TileList;

// The graph is symmetric, and no tile is next to itself. Only rank 0, which partitions it, has the
// arrays filled in. The others work out the few neighbours that they need.
typedef struct {
    int32_t count;
    int32_t *start; // count + 1 offsets into `adjacent`; or NULL
    int32_t *adjacent;
    int32_t *people; // in each tile at the start, roughly
    int32_t *floor;
    void (*add_adjacent)(const void *source, int32_t tile, TileList *list);
    const void *source; // which must outlive the graph
} TileGraph;

// Sets the list to the tiles next to this one. It works on any rank.
void tile_graph_adjacent(const TileGraph *graph, int32_t tile, TileList *list);

// Collective. Gives each tile's rank. Some ranks may get none.
bool tile_graph_partition(const Comm *comm, const TileGraph *graph, int32_t *owner, Error *error);
// Does the same on rank 0 alone, by these weights. They are at least 1, and their sum fits 31 bits.
bool tile_graph_split(const TileGraph *graph, int32_t *weights, int32_t ranks, int32_t *owner,
                      Error *error);
void tile_graph_free(TileGraph *graph);
