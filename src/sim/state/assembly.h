// Puts a world together, and takes it apart.
#pragma once

#include "sim/simulation.h"

// Collective. Needs a surveyed site and open backends in `sim`.
bool sim_build(Simulation *sim, Error *error);
void sim_free(Simulation *sim);

// An empty crowd for the rank's tiles.
void sim_create_crowd(Simulation *sim, Backend *backend);
// Collective. Makes all that depends on which tiles the rank has, but for its site, its crowd and
// its maps.
void sim_equip(Simulation *sim);
// Frees that, the crowd and the maps.
void sim_strip(Simulation *sim);
// What that equipment remembers of the whole site.
void sim_archive_equipment(Simulation *sim, Archive *archive);
