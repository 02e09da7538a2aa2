// The way to the nearest exit from everywhere: an eikonal solve over the tiles of all ranks.
//
// It runs in rounds. A tile marches from its neighbours' values of the round before, and the tiles
// that take part in a round follow from global values alone. So the partition cannot show in the
// result. Only tiles near the front take part, which spares most of the marching twice.
#pragma once

#include "routing/static/route_mesh.h"

// As in mesh_create. With 0, and no zones, a field's values are distances.
#define ROUTE_WALL_COST 1.0

typedef struct RouteField {
    Site *site;
    int32_t tile_cells; // in a whole tile
    float *values;      // by held tile and cell: the cost of the way out, or INFINITY
    Mesh plain;
    struct FieldTile *tiles; // the rank's own
} RouteField;

// Only the meshes, with no values.
void route_field_create(RouteField *field, Site *site, const FieldSpec *spec, double wall_cost);
// Both are collective. This creates the field too.
void route_field_solve(RouteField *field, Site *site, const FieldSpec *spec, double wall_cost);
// Writes the directions into the terrain.
void route_field_store(const RouteField *field, int32_t number);
void route_field_free(RouteField *field);

const Mesh *route_field_mesh(const RouteField *field, int32_t tile);
