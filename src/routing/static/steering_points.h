// A route field as kernels read it: each cell holds a steering point to walk towards. In the open
// the point is far off, so everyone in the cell gets the same direction. Beside a wall it is close,
// so that a person who is not quite at the node still gets round the corner.
#pragma once

#include "routing/static/route_mesh.h"

// Encodes a point in a direction from a cell's node, `at_most` metres off.
int32_t encode_steering(const Site *site, const Mesh *mesh, int32_t cell, Point direction,
                        double at_most);
int32_t steering_of_seed(const Site *site, const Mesh *mesh, const Seed *seed);
// `values` has one for each node of the mesh.
void steering_from_values(Site *site, int32_t tile, int32_t field, const Mesh *mesh,
                          const float *values);
// Collective. Copies the neighbours' cells into each tile's rim. `changed` is as in `TileGrids`.
void steering_fill_rims(Site *site, int32_t field, const bool *changed);
// Whether the field leads to an exit from a point in one of the rank's own tiles.
bool route_exists_from(const Site *site, int32_t tile, int32_t field, Point point);
