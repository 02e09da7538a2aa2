// The route to the nearest exit from everywhere, by an eikonal solve over the tiles of all ranks.
#pragma once

#include "routing/static/route_mesh.h"

// The usual `wall_cost` of mesh_create. With 0, and no zones, a field's values are distances.
#define ROUTE_WALL_COST 1.0

typedef struct RouteField {
    Site *site;
    int32_t tile_cells; // in a whole tile
    float *values;      // by held tile and cell: the cost of the way out, or INFINITY
    Mesh plain;
    struct FieldTile *tiles; // the rank's own
} RouteField;

// Builds only the meshes, with no values.
void route_field_create(RouteField *field, Site *site, const FieldSpec *spec, double wall_cost);
// Both are collective. This creates the field too.
void route_field_solve(RouteField *field, Site *site, const FieldSpec *spec, double wall_cost);
// Writes the steering points into the site's data.
void route_field_store(const RouteField *field, int32_t number);
void route_field_free(RouteField *field);

const Mesh *route_field_mesh(const RouteField *field, int32_t tile);
