// Repairs a route field from a change outward.
//
// Marching can only lower values. So the tiles at the change forget theirs and are solved from
// their neighbours. A neighbour whose own values now rest on nothing does the same, and so on,
// until every node again has a lower neighbour that accounts for its value.
#pragma once

#include "routing/static/route_field.h"

// A value may stay this many m too low. That turns a route by about 2 degrees, at a tile's edge.
#define REPAIR_TOLERANCE 0.01F

// Collective. The field is open, and has the values of the own tiles as they were solved for the
// closures `barred`. Brings them up to the site's closures. The tiles that have a mesh afterwards
// are those whose directions may have changed.
void route_field_repair(RouteField *field, const int32_t *barred);
