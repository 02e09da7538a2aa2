#include "routing/static/route_field.h"

#include <string.h>

#include "partition/comm/comm.h"
#include "partition/halo/halo.h"
#include "routing/static/march.h"
#include "routing/static/steering_points.h"

typedef struct FieldTile {
    Mesh *mesh;
    float *seen;   // each ghost's value when the tile last marched
    float pending; // the lowest value that it has yet to march from
    bool seeded;
    float *result; // of this round's march, if anything fell
} FieldTile;

static float *values_of(const RouteField *field, int32_t tile) {
    return field->values + (size_t)tile * field->tile_cells;
}

const Mesh *route_field_mesh(const RouteField *field, int32_t tile) {
    return field->tiles[tile].mesh;
}

static float ghost_value(const RouteField *field, int32_t tile, const Ghost *ghost) {
    int32_t owner = site_view(field->site, tile, ghost->view)->around[ghost->neighbour];
    return values_of(field, owner)[ghost->cell];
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
        field->tiles[tile] = (FieldTile){.mesh = mesh,
                                         .seen = infinities(mesh->ghosts.count),
                                         .pending = mesh->seeds.count ? 0 : INFINITY};
    }
}

static void march_tile(RouteField *field, int32_t tile) {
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
    fell |= march(mesh, values, fresh, count);
    free(fresh);
    state->seeded = true;
    state->pending = INFINITY;
    state->result = fell ? values : NULL;
    if (!fell) {
        free(values);
    }
}

static bool sees_change(const Site *site, int32_t tile, const bool *changed) {
    for (int v = 0; v < site->site_data.tiles[tile].views.count; v++) {
        const int32_t *around = site_view(site, tile, v)->around;
        for (int neighbour = 0; neighbour < 9; neighbour++) {
            if (around[neighbour] != NO_TILE && changed[around[neighbour]]) {
                return true;
            }
        }
    }
    return false;
}

static void update_pending(RouteField *field, int32_t tile) {
    FieldTile *state = field->tiles + tile;
    for (size_t g = 0; g < state->mesh->ghosts.count; g++) {
        float value = ghost_value(field, tile, state->mesh->ghosts.items + g);
        if (value < state->seen[g] && value < state->pending) {
            state->pending = value;
        }
    }
}

typedef struct {
    RouteField *field;
    Halo *halo;
    bool *changed; // by held tile
} Round;

static void accept_values(void *context, int32_t tile, const void *values) {
    Round *round = context;
    memcpy(values_of(round->field, tile), values, round->field->tile_cells * sizeof(float));
    round->changed[tile] = true;
}

// Makes each tile's result its values, here and on the ranks that hold it too.
static void publish(Round *round) {
    RouteField *field = round->field;
    memset(round->changed, 0, field->site->domain.count * sizeof *round->changed);
    for (int32_t tile = 0; tile < field->site->domain.own; tile++) {
        float *result = field->tiles[tile].result;
        if (result) {
            accept_values(round, tile, result);
            halo_queue(round->halo, tile, result);
            free(result);
            field->tiles[tile].result = NULL;
        }
    }
    halo_exchange(round->halo, accept_values, round);
}

static double lowest_pending(const RouteField *field) {
    double negated = -INFINITY;
    for (int32_t tile = 0; tile < field->site->domain.own; tile++) {
        negated = larger(negated, -field->tiles[tile].pending);
    }
    comm_max(field->site->comm, &negated, 1);
    return -negated;
}

static void run_round(Round *round, double up_to) {
    RouteField *field = round->field;
    int32_t own = field->site->domain.own;
#pragma omp parallel for schedule(dynamic, 4)
    for (int32_t tile = 0; tile < own; tile++) {
        if (field->tiles[tile].pending <= up_to) {
            march_tile(field, tile);
        }
    }
    publish(round);
    for (int32_t tile = 0; tile < own; tile++) {
        if (sees_change(field->site, tile, round->changed)) {
            update_pending(field, tile);
        }
    }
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
    Round round = {field, halo_create(domain, tile_cells * sizeof(float)),
                   NEW(bool, domain->count)};
    double front = lowest_pending(field);
    while (front < INFINITY) {
        run_round(&round, front + site->tiling.size / 2);
        front = lowest_pending(field);
    }
    halo_free(round.halo);
    free(round.changed);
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
