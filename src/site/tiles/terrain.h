// Gathers what each of this rank's tiles can see into the flat arrays that kernels read.
#pragma once

#include "site/site.h"

// Leaves the route fields blank.
void terrain_create(Site *site);
// Makes anew all that belongs to tiles, for another domain. The route fields are blank again.
void terrain_lay_tiles(Site *site);
void terrain_free(Site *site);

// Hands an array to the terrain in place of any that it had, and notes its size for whoever copies
// or frees it.
void terrain_adopt(Site *site, TerrainArray array, void *memory);
#define ADOPT(site, member, array, count)                                                          \
    terrain_adopt(                                                                                 \
        site, (TerrainArray){offsetof(Terrain, member), (count) * sizeof *(site)->terrain.member}, \
        array)
#define ADOPT_NEW(site, member, count) \
    ADOPT(site, member, memory_zeroed(count, sizeof *(site)->terrain.member), count)

// Fills the terrain's `Walls` at that offset.
void terrain_adopt_walls(Site *site, size_t member, const WallList *list);
