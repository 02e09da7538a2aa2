#include "routing/static/route_field.h"

#include <string.h>

#include "routing/static/march.h"
#include "routing/static/rounds.h"
#include "routing/static/steering_points.h"

typedef struct FieldTile {
    Mesh *mesh;
    float *seen; // each ghost's value when the tile last marched
    bool seeded;
} FieldTile;

static float *values_of(const RouteField *field, int32_t tile) {
    return field->values + (size_t)tile * field->tile_cells;
}

const Mesh *route_field_mesh(const RouteField *field, int32_t tile) {
    return field->tiles[tile].mesh;
}

static float ghost_value(const RouteField *field, int32_t tile, const Ghost *ghost) {
    return values_of(field, ghost_tile(field->site, tile, ghost))[ghost->cell];
}

// Returns the values of all the nodes of a tile's mesh.
static float *gather_values(const RouteField *field, int32_t tile) {
    const Mesh *mesh = field->tiles[tile].mesh;
    float *values = memory_resize(NULL, mesh->nodes.count, sizeof *values);
    memcpy(values, values_of(field, tile), field->tile_cells * sizeof *values);
    for (size_t g = 0; g < mesh->ghosts.count; g++) {
        values[mesh->ghosts.items[g].node] = ghost_value(field, tile, mesh->ghosts.items + g);
    }
    return values;
}

static float *infinities(size_t count) {
    float *values = memory_resize(NULL, count, sizeof *values);
    for (size_t i = 0; i < count; i++) {
        values[i] = INFINITY;
    }
    return values;
}

static void build_meshes(RouteField *field, const FieldSpec *spec, double wall_cost) {
    const Site *site = field->site;
    for (int32_t tile = 0; tile < site->domain.own && !field->plain.cells; tile++) {
        if (mesh_is_plain(site, tile, spec)) {
            mesh_create(&field->plain, site, tile, spec, wall_cost);
        }
    }
#pragma omp parallel for schedule(dynamic)
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        Mesh *mesh = &field->plain;
        if (!mesh_is_plain(site, tile, spec)) {
            mesh = NEW(Mesh, 1);
            mesh_create(mesh, site, tile, spec, wall_cost);
        }
        field->tiles[tile] = (FieldTile){.mesh = mesh, .seen = infinities(mesh->ghosts.count)};
    }
}

static void *march_tile(void *solver, int32_t tile, double front) {
    (void)front;
    RouteField *field = solver;
    FieldTile *state = field->tiles + tile;
    const Mesh *mesh = state->mesh;
    float *values = gather_values(field, tile);
    uint16_t *fresh = NEW(uint16_t, mesh->ghosts.count + mesh->seeds.count);
    size_t count = 0;
    for (size_t s = 0; s < mesh->seeds.count && !state->seeded; s++) {
        fresh[count++] = mesh->seeds.items[s].node;
        values[mesh->seeds.items[s].node] = seed_value(mesh, mesh->seeds.items + s);
    }
    bool fell = count > 0;
    for (size_t g = 0; g < mesh->ghosts.count; g++) {
        uint16_t node = mesh->ghosts.items[g].node;
        if (values[node] < state->seen[g]) {
            state->seen[g] = values[node];
            fresh[count++] = node;
        }
    }
    fell |= march(mesh, values, NULL, fresh, count);
    free(fresh);
    state->seeded = true;
    if (!fell) {
        free(values);
        return NULL;
    }
    return values;
}

static float lowest_unseen(const void *solver, int32_t tile) {
    const RouteField *field = solver;
    const FieldTile *state = field->tiles + tile;
    float lowest = state->mesh->seeds.count > 0 && !state->seeded ? 0 : INFINITY;
    for (size_t g = 0; g < state->mesh->ghosts.count; g++) {
        float value = ghost_value(field, tile, state->mesh->ghosts.items + g);
        lowest = value < state->seen[g] && value < lowest ? value : lowest;
    }
    return lowest;
}

void route_field_create(RouteField *field, Site *site, const FieldSpec *spec, double wall_cost) {
    *field = (RouteField){.site = site,
                          .tile_cells = site->site_data.tile_cells * site->site_data.tile_cells,
                          .tiles = NEW(FieldTile, site->domain.own)};
    build_meshes(field, spec, wall_cost);
}

void route_field_solve(RouteField *field, Site *site, const FieldSpec *spec, double wall_cost) {
    const Domain *domain = &site->domain;
    route_field_create(field, site, spec, wall_cost);
    int32_t tile_cells = field->tile_cells;
    field->values = infinities((size_t)domain->count * tile_cells);
    solve_in_rounds(site, (TileSolver){field, field->values, tile_cells * sizeof(float), march_tile,
                                       lowest_unseen});
}

void route_field_store(const RouteField *field, int32_t number) {
#pragma omp parallel for schedule(dynamic, 4)
    for (int32_t tile = 0; tile < field->site->domain.own; tile++) {
        float *values = gather_values(field, tile);
        steering_from_values(field->site, tile, number, field->tiles[tile].mesh, values);
        free(values);
    }
    steering_fill_rims(field->site, number);
}

void route_field_free(RouteField *field) {
    for (int32_t tile = 0; tile < field->site->domain.own; tile++) {
        if (field->tiles[tile].mesh != &field->plain) {
            mesh_free(field->tiles[tile].mesh);
            free(field->tiles[tile].mesh);
        }
        free(field->tiles[tile].seen);
    }
    mesh_free(&field->plain);
    free(field->tiles);
    free(field->values);
}
