// Which route fields a scenario needs, and which agent class follows which.
#pragma once

#include "site/site.h"

// Fills in the site's `fields`, and the `field` of each class.
void choose_route_fields(Site *site);
// The bytes of route grids for one tile.
int64_t route_tile_bytes(const Site *site);
// Whether all of a group have a way on from a point, on one leg of their route. It is true on the
// ranks that do not own the point.
bool group_finds_way(const Site *site, int32_t group, int leg, int32_t floor, Point point);
