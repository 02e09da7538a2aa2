// The parts of a simulation that depend on which tiles the rank has. A repartition takes them
// apart and makes them again.
#pragma once

#include "core/base/sections.h"
#include "sim/simulation.h"

// Makes an empty crowd for the rank's tiles.
void create_crowd(World *world, Backend *backend);
// Collective. Makes the rest of those parts, but for the maps. The statistics must exist.
void attach_to_tiles(Simulation *sim);
// Frees them all, the crowd and the maps included.
void detach_from_tiles(Simulation *sim);
// Writes or reads their state that belongs to no tile.
void archive_attached(Simulation *sim, Sections *sections, bool with_routes);
