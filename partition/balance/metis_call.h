// The call to METIS, with indices of whichever width it was built for, and with its effects on the
// process undone.
#pragma once

#include "partition/balance/tile_graph.h"

typedef struct {
    int32_t *weights; // by tile and constraint
    int32_t constraints;
    int32_t tries;
} MetisWeights;

bool partition_by_metis(const TileGraph *graph, MetisWeights input, int32_t ranks, int32_t *owner,
                        Error *error);
