// How much memory a scenario will take. All of it needs only a surveyed site.
#pragma once

#include "sim/check.h"

// Of the grids of routing and of the models.
int64_t grid_bytes_a_tile(const Site *site);
// Collective. Refuses a scenario that the ranks' machines cannot hold.
bool check_memory(const Simulation *sim, Error *error);
