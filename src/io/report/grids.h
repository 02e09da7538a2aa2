// The maps' cells as a grid for each floor, as the page draws them.
#pragma once

#include <jansson.h>

#include "io/report/stored_table.h"
#include "io/results/results.h"
#include "partition/comm/comm.h"

// With the playback's limit, this keeps a report under 25 MB, apart from its outlines.
enum { MAP_CELLS = 1000000 };

// This and grids_gather return the same maps, or NULL if there are no cells. `duration` is the
// run's, in s.
json_t *grids_read(const StoredTable *cells, size_t floors, double duration, int64_t most_cells);
// Collective. Each rank draws its own cells, so that none reads all. Only rank 0 gets the maps.
json_t *grids_gather(const Comm *comm, const Scenario *scenario, const Ending *ending,
                     double duration);

// Adds a `grid` to each of the plan's floors that has cells. `maps` may be NULL.
void grids_add(json_t *plan, const json_t *maps);
