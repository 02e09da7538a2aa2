// The floors, their named places and their maps, for the page.
#pragma once

#include <jansson.h>

#include "core/base/error.h"

// Reads the plan from maps.h5, or else the floors alone from the trajectory. Without either it
// returns JSON null. Cells are merged until the floors' grids have `most_cells` between them,
// unless `maps` has those grids already.
json_t *plan_read(const char *directory, const json_t *summary, const json_t *maps,
                  int64_t most_cells, Error *error);
