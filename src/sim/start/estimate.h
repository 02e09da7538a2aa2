// How much memory a scenario will take. These need only site_prepare, not site_build.
#pragma once

#include "sim/check.h"

// Returns the bytes of the grids of routing and of the models for one tile.
int64_t grid_bytes_a_tile(const Site *site);
// Collective. Refuses a scenario that the ranks' machines cannot hold.
bool check_memory(const Simulation *sim, Error *error);
