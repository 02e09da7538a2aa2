// Fast marching over one tile's mesh. A node's value is the cost of its way to an exit.
#pragma once

#include "routing/static/route_mesh.h"

// Improvements of less than this many m are not passed on, or the tiles would trade them for ever.
#define MARCH_TOLERANCE 0.001F

// Returns the cost of stepping from a seed's node to its exit.
float seed_value(const Mesh *mesh, const Seed *seed);
// Lowers the values of the tile's own nodes from the `fresh` nodes on. A node takes no value
// above its ceiling; `ceilings` may be NULL. Returns true if any value fell.
bool march(const Mesh *mesh, float *values, const float *ceilings, const uint16_t *fresh,
           size_t fresh_count);
// Returns the cost of the best way from a node over its lower neighbours, or INFINITY.
float value_from_neighbours(const Mesh *mesh, const float *values, uint16_t node);
// Returns the direction of the best route from a node that has one. It is not of unit length.
Point descent(const Mesh *mesh, const float *values, uint16_t node);
