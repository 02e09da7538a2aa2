#include "routing/static/route_field.h"

#include <string.h>

#include "core/base/memory_guard.h"
#include "partition/halo/halo.h"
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

static void fill_with_infinity(float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        values[i] = INFINITY;
    }
}

static void build_plain_mesh(RouteField *field, int32_t tile) {
    if (!field->plain.cells && mesh_is_plain(field->site, tile, field->spec)) {
        mesh_create(&field->plain, field->site, tile, field->spec, field->wall_cost);
    }
}

// Threads may call it for different tiles, once the plain mesh has been built.
static void build_mesh(RouteField *field, int32_t tile) {
    if (field->tiles[tile].mesh) {
        return;
    }
    build_plain_mesh(field, tile);
    Mesh *mesh = &field->plain;
    if (!mesh_is_plain(field->site, tile, field->spec)) {
        mesh = NEW(Mesh, 1);
        mesh_create(mesh, field->site, tile, field->spec, field->wall_cost);
    }
    // The values that the tile has already came from its seeds.
    field->tiles[tile] = (FieldTile){mesh, NEW(float, mesh->ghosts.count), .seeded = true};
    fill_with_infinity(field->tiles[tile].seen, mesh->ghosts.count);
}

void route_field_add_meshes(RouteField *field, const bool *tiles) {
    int32_t own = field->site->domain.own;
    for (int32_t tile = 0; tile < own && !field->plain.cells; tile++) {
        if (!tiles || tiles[tile]) {
            build_plain_mesh(field, tile);
        }
    }
    MemoryGuard guard = memory_guard_for_threads();
#pragma omp parallel for schedule(dynamic)
    for (int32_t tile = 0; tile < own; tile++) {
        if (!tiles || tiles[tile]) {
            MEMORY_GUARD(&guard, build_mesh(field, tile));
        }
    }
    memory_guard_pass_on(&guard);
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

static float lowest_unseen(void *solver, int32_t tile) {
    RouteField *field = solver;
    build_mesh(field, tile);
    const FieldTile *state = field->tiles + tile;
    float lowest = state->mesh->seeds.count > 0 && !state->seeded ? 0 : INFINITY;
    for (size_t g = 0; g < state->mesh->ghosts.count; g++) {
        float value = ghost_value(field, tile, state->mesh->ghosts.items + g);
        lowest = value < state->seen[g] && value < lowest ? value : lowest;
    }
    return lowest;
}

void route_field_open(RouteField *field, Site *site, const FieldSpec *spec, double wall_cost) {
    *field = (RouteField){.site = site,
                          .spec = spec,
                          .wall_cost = wall_cost,
                          .tile_cells = site->site_data.tile_cells * site->site_data.tile_cells,
                          .tiles = NEW(FieldTile, site->domain.own)};
}

void route_field_create(RouteField *field, Site *site, const FieldSpec *spec, double wall_cost) {
    route_field_open(field, site, spec, wall_cost);
    route_field_add_meshes(field, NULL);
}

void route_field_solve_tiles(RouteField *field, const bool *tiles) {
    const Domain *domain = &field->site->domain;
    route_field_add_meshes(field, tiles);
    for (int32_t tile = 0; tile < domain->count; tile++) {
        if (tiles && !tiles[tile]) {
            continue;
        }
        fill_with_infinity(values_of(field, tile), field->tile_cells);
        if (tile < domain->own) {
            FieldTile *state = field->tiles + tile;
            fill_with_infinity(state->seen, state->mesh->ghosts.count);
            state->seeded = false;
        }
    }
    solve_in_rounds(field->site,
                    (TileSolver){field, field->values, field->tile_cells * sizeof(float),
                                 march_tile, lowest_unseen, tiles});
}

void route_field_solve(RouteField *field, Site *site, const FieldSpec *spec, double wall_cost) {
    route_field_open(field, site, spec, wall_cost);
    field->values = NEW(float, (size_t)site->domain.count * field->tile_cells);
    route_field_solve_tiles(field, NULL);
}

static void accept_values(void *context, int32_t tile, const void *values) {
    const RouteField *field = context;
    memcpy(values_of(field, tile), values, field->tile_cells * sizeof(float));
}

void route_field_share_values(RouteField *field) {
    const Domain *domain = &field->site->domain;
    Halo *halo = halo_create(domain, field->tile_cells * sizeof(float));
    for (int32_t tile = 0; tile < domain->own; tile++) {
        halo_queue(halo, tile, values_of(field, tile));
    }
    halo_exchange(halo, accept_values, field);
    halo_free(halo);
}

static bool is_beside_ghost(const Mesh *mesh, uint16_t node) {
    bool is_beside = false;
    for (int d = 0; d < DIRECTIONS; d++) {
        is_beside |= mesh_ghost(mesh, mesh->nodes.items[node].next[d]) != NULL;
    }
    return is_beside;
}

// Only the nodes beside a ghost can have lost their way.
float route_field_shortfall(const RouteField *field, int32_t tile) {
    const Mesh *mesh = field->tiles[tile].mesh;
    float *values = gather_values(field, tile);
    float shortfall = 0;
    const Seed *seed = mesh->seeds.items;
    size_t seeds_left = mesh->seeds.count;
    for (int32_t node = 0; node < field->tile_cells; node++) {
        float best = INFINITY;
        if (seeds_left > 0 && seed->node == node) {
            best = seed_value(mesh, seed++);
            seeds_left--;
        }
        if (values[node] < INFINITY && is_beside_ghost(mesh, (uint16_t)node)) {
            best = fminf(best, value_from_neighbours(mesh, values, (uint16_t)node));
            shortfall = fmaxf(shortfall, best - values[node]);
        }
    }
    free(values);
    return shortfall;
}

static void store_tile(const RouteField *field, int32_t tile, int32_t number) {
    float *values = gather_values(field, tile);
    steering_from_values(field->site, tile, number, field->tiles[tile].mesh, values);
    free(values);
}

void route_field_store(const RouteField *field, int32_t number) {
    bool *stored = NEW(bool, field->site->domain.own);
    MemoryGuard guard = memory_guard_for_threads();
#pragma omp parallel for schedule(dynamic, 4)
    for (int32_t tile = 0; tile < field->site->domain.own; tile++) {
        stored[tile] = field->tiles[tile].mesh != NULL;
        if (stored[tile]) {
            MEMORY_GUARD(&guard, store_tile(field, tile, number));
        }
    }
    memory_guard_pass_on(&guard);
    steering_fill_rims(field->site, number, stored);
    free(stored);
}

void route_field_free(RouteField *field) {
    for (int32_t tile = 0; tile < field->site->domain.own; tile++) {
        if (field->tiles[tile].mesh && field->tiles[tile].mesh != &field->plain) {
            mesh_free(field->tiles[tile].mesh);
            free(field->tiles[tile].mesh);
        }
        free(field->tiles[tile].seen);
    }
    mesh_free(&field->plain);
    free(field->tiles);
    free(field->values);
}
