#include "routing/potential/potential_mesh.h"

#include "routing/static/route_field.h"
#include "routing/static/steering_points.h"

static int32_t place_of(int32_t cells, int32_t cell) {
    return grid_place(cells, cell % cells, cell / cells);
}

static GridCell ghost_source(const Site *site, int32_t tile, Ghost ghost) {
    int32_t other = ghost_tile(site, tile, &ghost);
    return (GridCell){other == NO_TILE ? NO_TILE : site->domain.global[other],
                      place_of(site->site_data.tile_cells, ghost.cell)};
}

static bool is_through_link(const Mesh *mesh, uint16_t node) {
    return mesh_ghost(mesh, node) && mesh_ghost(mesh, node)->view > 0;
}

static int32_t shape_of(const Site *site, const Node *node, int32_t column, int32_t row) {
    double size = scenario_cell(site->scenario);
    uint32_t east = (uint8_t)lrint((node->x / size - column - 0.5) * SHIFT_UNITS);
    uint32_t north = (uint8_t)lrint((node->y / size - row - 0.5) * SHIFT_UNITS);
    uint32_t nearness =
        (uint8_t)lrint(larger(1 - node->clearance / ROUTE_WALL_RANGE, 0) * NEARNESS_UNITS);
    return (int32_t)(east << 8 | north << 16 | nearness << 24);
}

// Also gives the rim the shifts of the nodes that it is joined to.
static void shape_node(const Site *site, const Mesh *mesh, int32_t cell, int32_t *shapes) {
    int32_t column = cell % mesh->cells;
    int32_t row = cell / mesh->cells;
    const Node *node = mesh->nodes.items + cell;
    int32_t shape = shape_of(site, node, column, row);
    for (int d = 0; d < DIRECTIONS; d++) {
        if (node_beyond(node, d) == NO_NODE || is_through_link(mesh, node->next[d])) {
            continue;
        }
        shape |= 1 << d;
        if (mesh_ghost(mesh, node->next[d])) {
            shapes[grid_place(mesh->cells, column + EAST[d], row + NORTH[d])] =
                shape_of(site, mesh->nodes.items + node->next[d], column + EAST[d], row + NORTH[d]);
        }
    }
    shapes[place_of(mesh->cells, cell)] = shape;
}

static int32_t add_grids(PotentialMesh *grids, const Site *site, const Mesh *mesh) {
    size_t size = (mesh->cells + 2UL) * (mesh->cells + 2UL);
    size_t first = grids->shapes.count;
    while (grids->shapes.count < first + size) {
        LIST_PUSH(grids->shapes, 0);
        LIST_PUSH(grids->wall_costs, 0);
    }
    for (int32_t cell = 0; cell < mesh->cells * mesh->cells; cell++) {
        if (mesh->nodes.items[cell].cost > 0) {
            shape_node(site, mesh, cell, grids->shapes.items + first);
            grids->wall_costs.items[first + place_of(mesh->cells, cell)] =
                mesh->nodes.items[cell].wall_cost;
        }
    }
    return (int32_t)(first / size);
}

static void add_link_outlets(PotentialMesh *grids, const Site *site, int32_t tile, const Mesh *mesh,
                             int32_t cell) {
    const Node *node = mesh->nodes.items + cell;
    for (int d = 0; d < DIRECTIONS && node->cost > 0; d++) {
        if (is_through_link(mesh, node_beyond(node, d))) {
            const Node *beyond = mesh->nodes.items + node->next[d];
            int32_t steering_point =
                encode_steering(site, mesh, cell, (Point){beyond->x - node->x, beyond->y - node->y},
                                FURTHEST_STEERING);
            LIST_PUSH(grids->outlets,
                      (Outlet){place_of(mesh->cells, cell),
                               ghost_source(site, tile, *mesh_ghost(mesh, node->next[d])),
                               (float)EAST[d], (float)NORTH[d], steering_point});
        }
    }
}

static Outlet seed_outlet(const Site *site, const Mesh *mesh, const Seed *seed) {
    const Node *node = mesh->nodes.items + seed->node;
    float size = site->site_data.cell_size;
    return (Outlet){place_of(mesh->cells, seed->node),
                    {NO_TILE, 0},
                    (seed->x - node->x) / size,
                    (seed->y - node->y) / size,
                    steering_of_seed(site, mesh, seed)};
}

static Span add_outlets(PotentialMesh *grids, const Site *site, int32_t tile, const Mesh *mesh,
                        bool with_seeds) {
    Span span = {(int32_t)grids->outlets.count, 0};
    size_t seed = with_seeds ? 0 : mesh->seeds.count;
    for (int32_t cell = 0; cell < mesh->cells * mesh->cells; cell++) {
        if (seed < mesh->seeds.count && mesh->seeds.items[seed].node == cell) {
            LIST_PUSH(grids->outlets, seed_outlet(site, mesh, mesh->seeds.items + seed++));
        }
        add_link_outlets(grids, site, tile, mesh, cell);
    }
    span.count = (int32_t)grids->outlets.count - span.first;
    return span;
}

static void add_rim_cells(PotentialMesh *grids, const Site *site, int32_t tile, int neighbour) {
    int32_t cells = site->site_data.tile_cells;
    int32_t first = (int32_t)grids->rim_cells.count;
    for (int32_t row = -1; row <= cells; row++) {
        for (int32_t column = -1; column <= cells; column += rim_stride(cells, row)) {
            Ghost ghost = ghost_at(cells, column, row);
            GridCell source = ghost_source(site, tile, ghost);
            if (ghost.neighbour == neighbour && source.tile != NO_TILE) {
                LIST_PUSH(grids->rim_cells, (RimCell){grid_place(cells, column, row), source});
            }
        }
    }
    LIST_PUSH(grids->tile_rims, (Span){first, (int32_t)grids->rim_cells.count - first});
}

void potential_mesh_add(PotentialMesh *grids, const RouteField *field, int32_t number) {
    Site *site = field->site;
    const FieldSpec *spec = site->fields.items + number;
    bool goal_moves = spec->goal && spec->goal->count > 1;
    size_t layer =
        LIST_PUSH(grids->layers, (Layer){number, goal_moves, spec->heeds_crowd, (float)spec->speed,
                                         (float)goal_reach(site, spec), spec->agent_class});
    int32_t plain = field->plain.cells ? add_grids(grids, site, &field->plain) : 0;
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        const Mesh *mesh = route_field_mesh(field, tile);
        Patch patch = {plain, {0, 0}};
        if (mesh != &field->plain) {
            patch = (Patch){add_grids(grids, site, mesh),
                            add_outlets(grids, site, tile, mesh, !goal_moves)};
        }
        LIST_PUSH(grids->patches, patch);
        for (int neighbour = 0; neighbour < 9 && layer == 0; neighbour++) {
            add_rim_cells(grids, site, tile, neighbour);
        }
    }
}

void potential_mesh_free(PotentialMesh *mesh) {
    free(mesh->layers.items);
    free(mesh->patches.items);
    free(mesh->shapes.items);
    free(mesh->wall_costs.items);
    free(mesh->outlets.items);
    free(mesh->tile_rims.items);
    free(mesh->rim_cells.items);
    *mesh = (PotentialMesh){0};
}
