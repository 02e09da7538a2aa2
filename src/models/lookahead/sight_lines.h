// How far one surely sees from each leaf of a tile's quadtree, in each sector. Lookahead reaches
// much further than a tile knows its walls, and asks this table instead. Links and doors are walls.
#pragma once

#include "models/lookahead/lookahead_data.h"
#include "site/site.h"

// `bytes` is by leaf, in rows, and sector; in `unit` metres, up to 255 of them.
void find_sight_lines(const WallList *walls, Box tile, double unit, uint8_t *bytes);
// The walls of a tile's floor within a distance of it.
WallList walls_around(const Site *site, TileKey key, double distance);
bool any_wall_in(const WallList *walls, Box box);
