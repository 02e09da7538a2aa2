// A table of the distance that is surely free of walls from each leaf of a tile's quadtree, in each
// sector. Lookahead reaches much further than a tile knows its walls, so it uses this table. Links
// and doors count as walls.
#pragma once

#include "models/lookahead/lookahead_data.h"
#include "site/site.h"

// `bytes` goes by leaf, in rows, and by sector. Each holds a distance of up to 255 times `unit` m.
void find_sight_lines(const WallList *walls, Box tile, double unit, uint8_t *bytes);
// Returns the walls of a tile's floor within a distance of it.
WallList walls_around(const Site *site, TileKey key, double distance);
bool any_wall_in(const WallList *walls, Box box);
