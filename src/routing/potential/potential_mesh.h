// The route meshes of the fields that are solved anew during a run, as regular grids for kernels.
// Tiles in a `GridCell` go by their number in the whole site here.
#pragma once

#include "core/base/memory.h"
#include "routing/potential/potential_data.h"

struct RouteField;

typedef struct {
    LIST(Layer) layers;
    LIST(Patch) patches; // by layer, then tile
    LIST(int32_t) shapes;
    LIST(float) wall_costs;
    LIST(Outlet) outlets;
    LIST(Span) tile_rims;
    LIST(RimCell) rim_cells;
} PotentialMesh;

// Adds a layer for the field of this number.
void potential_mesh_add(PotentialMesh *grids, const struct RouteField *field, int32_t number);
void potential_mesh_free(PotentialMesh *mesh);
