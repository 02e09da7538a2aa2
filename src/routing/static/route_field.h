// The route to the nearest exit from everywhere, by an eikonal solve over the tiles of all ranks.
#pragma once

#include "routing/static/route_mesh.h"

// The usual `wall_cost` of mesh_create. With 0, and no zones, a field's values are distances.
#define ROUTE_WALL_COST 1.0

typedef struct RouteField {
    Site *site;
    const FieldSpec *spec;
    double wall_cost;
    int32_t tile_cells; // in a whole tile
    float *values;      // by held tile and cell: the cost of the way out, or INFINITY
    Mesh plain;
    struct FieldTile *tiles; // the rank's own
} RouteField;

// Makes a field with no meshes and no values. A mesh is built, for the site's closures at that
// moment, when its tile first takes part in anything.
void route_field_open(RouteField *field, Site *site, const FieldSpec *spec, double wall_cost);
// Opens it and builds all meshes.
void route_field_create(RouteField *field, Site *site, const FieldSpec *spec, double wall_cost);
// Frees the values too.
void route_field_free(RouteField *field);

// Builds the meshes of those own tiles, or of all if that is NULL.
void route_field_add_meshes(RouteField *field, const bool *tiles);
// Returns NULL for one that has not been built.
const Mesh *route_field_mesh(const RouteField *field, int32_t tile);
// Returns the m by which any of a tile's values is too low for those of the tiles around it.
float route_field_shortfall(const RouteField *field, int32_t tile);

// All of the following are collective.

// Creates the field and solves it.
void route_field_solve(RouteField *field, Site *site, const FieldSpec *spec, double wall_cost);
// Forgets the values of those held tiles, or of all if that is NULL, and solves them from the
// others. Values that then fall spread as far as they can.
void route_field_solve_tiles(RouteField *field, const bool *tiles);
// Gives the halo's tiles the values that their owners have.
void route_field_share_values(RouteField *field);
// Writes the steering points of the tiles that have a mesh into the site's data.
void route_field_store(const RouteField *field, int32_t number);
