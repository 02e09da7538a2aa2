// A new owner for each tile, by the work that was measured in it.
#pragma once

#include "partition/balance/domain.h"

typedef struct {
    int32_t *owner;   // by tile of the site; release it with free()
    double imbalance; // the busiest rank's work over the mean, if it stays as measured
    int64_t moved_tiles, moved_people;
} Partition;

// Collective. `work` and `first_person` go by own tile, and `first_person` ends with the number of
// people.
bool partition_by_work(Partition *partition, const TileGraph *graph, const Domain *domain,
                       const double *work, const int32_t *first_person, Error *error);

// The next two are its steps, and run on one rank alone. This moves single tiles from busier ranks
// to their neighbours.
void even_out(const TileGraph *graph, const int32_t *weights, int32_t ranks, int32_t *owner);
// Renumbers the parts in `owner`, so that as much `size` as possible stays on the rank that had it
// `before`.
void match_parts(int32_t tiles, const int32_t *before, const int32_t *size, int32_t ranks,
                 int32_t *owner);
