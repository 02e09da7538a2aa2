// The maps' cells as a grid for each floor, as the page draws them.
#pragma once

#include <jansson.h>

#include "report/stored_table.h"

// Adds a `grid` to each of the plan's floors that has cells. `duration` is the run's, in s.
void grids_add(json_t *plan, const StoredTable *cells, double duration, int64_t most_cells);
