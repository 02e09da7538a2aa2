// Puts a world together, and takes it apart.
#pragma once

#include "sim/world.h"

// Collective. Needs a surveyed site and open backends in `world`.
bool world_build(World *world, Problem *problem);
void world_free(World *world);

// An empty crowd for the rank's tiles.
void world_create_crowd(World *world, Backend *backend);
// Collective. Makes all that depends on which tiles the rank has, but for its site, its crowd and
// its maps.
void world_equip(World *world);
// Frees that, the crowd and the maps.
void world_strip(World *world);
// What that equipment remembers of the whole site.
void world_archive_equipment(World *world, Archive *archive);
