// A route field as kernels read it: for each cell, a point to make for.
//
// In the open the point is far off, so everyone in the cell gets the same direction. By a wall it
// is close, so that one who is not quite where the node is still gets round the corner.
#pragma once

#include "routing/static/route_mesh.h"

// From a cell's node in a direction, `at_most` metres off.
int32_t encode_aim(const Site *site, const Mesh *mesh, int32_t cell, Point direction,
                   double at_most);
int32_t aim_of_seed(const Site *site, const Mesh *mesh, const Seed *seed);
// `values` has one for each node of the mesh.
void aims_from_values(Site *site, int32_t tile, int32_t field, const Mesh *mesh,
                      const float *values);
// Collective. Copies the neighbours' cells into each tile's rim.
void aims_fill_rims(Site *site, int32_t field);
// Whether the field leads to an exit from a point in one of the rank's own tiles.
bool aims_lead_out(const Site *site, int32_t tile, int32_t field, Point point);
