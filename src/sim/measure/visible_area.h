// How much floor a probe of the maps has in sight.
#pragma once

#include "sim/measure/map_data.h"
#include "site/site.h"

#define OPEN_MAP_AREA (M_PI / 3 * MAP_REACH * MAP_REACH) // m², with no wall near

// Appends both faces of the exits and doors near a tile.
void add_partitions(const Site *site, int32_t tile, WallList *faces);
// Returns the area in m², weighted by nearness as mapping.h weights people. It sees through links
// too.
double visible_area(const Site *site, int32_t tile, const WallList *partitions, Point eye);
