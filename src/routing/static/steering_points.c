#include "routing/static/steering_points.h"

#include <assert.h>

#include "routing/static/march.h"
#include "routing/static/rims.h"

#define PAST_EXIT 0.05 // m

static size_t grid_cells(const Site *site) {
    return (site->site_data.tile_cells + 2UL) * (site->site_data.tile_cells + 2UL);
}

static int32_t *grid_of(const Site *site, int32_t tile, int32_t field) {
    assert(tile >= 0 && tile < site->domain.own && field >= 0 &&
           field < site->site_data.field_count);
    return site->site_data.steering +
           ((size_t)tile * site->site_data.field_count + field) * grid_cells(site);
}

int32_t encode_steering(const Site *site, const Mesh *mesh, int32_t cell, Point direction,
                        double at_most) {
    const Node *node = mesh->nodes.items + cell;
    double size = sqrt(direction.x * direction.x + direction.y * direction.y);
    if (size < 1e-6) {
        return STEERING_UNKNOWN;
    }
    double cell_size = site->site_data.cell_size;
    double nearness = larger(1 - node->clearance / ROUTE_WALL_RANGE, 1e-6);
    double distance = smaller(NEAREST_STEERING * cell_size / nearness, at_most);
    int32_t column = cell % mesh->cells;
    int32_t row = cell / mesh->cells;
    long x = lrint((node->x - (column + 0.5) * cell_size + direction.x * distance / size) /
                   STEERING_UNIT);
    long y =
        lrint((node->y - (row + 0.5) * cell_size + direction.y * distance / size) / STEERING_UNIT);
    return (int32_t)((uint32_t)y << 16 | ((uint32_t)x & 0xFFFF));
}

int32_t steering_of_seed(const Site *site, const Mesh *mesh, const Seed *seed) {
    const Node *node = mesh->nodes.items + seed->node;
    Point way = {seed->x - node->x, seed->y - node->y};
    // A goal can lie on the node itself.
    way.x = hypot(way.x, way.y) < 1e-6 ? STEERING_UNIT : way.x;
    return encode_steering(site, mesh, seed->node, way, hypot(way.x, way.y) + PAST_EXIT);
}

void steering_from_values(Site *site, int32_t tile, int32_t field, const Mesh *mesh,
                          const float *values) {
    int32_t *grid = grid_of(site, tile, field);
    const Seed *seed = mesh->seeds.items;
    size_t seeds_left = mesh->seeds.count;
    for (int32_t cell = 0; cell < mesh->cells * mesh->cells; cell++) {
        int32_t *steering_point =
            grid + grid_place(mesh->cells, cell % mesh->cells, cell / mesh->cells);
        if (seeds_left > 0 && seed->node == cell) {
            *steering_point = steering_of_seed(site, mesh, seed++);
            seeds_left--;
        } else if (values[cell] < INFINITY) {
            *steering_point = encode_steering(
                site, mesh, cell, descent(mesh, values, (uint16_t)cell), FURTHEST_STEERING);
        }
    }
}

void steering_fill_rims(Site *site, int32_t field, const bool *changed) {
    size_t cells = grid_cells(site);
    fill_rims(site, (TileGrids){site->site_data.steering + field * cells,
                                site->site_data.field_count * cells, 1, changed});
}

static bool in_sight(const Site *site, int32_t tile, Edge way) {
    Span walls = site_view(site, tile, 0)->walls;
    for (int32_t w = walls.first; w < walls.first + walls.count; w++) {
        Wall wall = site_wall(site, w);
        if (wall.door == WALL_SOLID && edges_cross(wall.edge, way)) {
            return false;
        }
    }
    Span lines = site_view(site, tile, 0)->lines;
    for (const CrossingLine *line = site->site_data.lines + lines.first;
         line < site->site_data.lines + lines.first + lines.count; line++) {
        if (site->barred[line->counter] && edges_cross(line->edge, way)) {
            return false;
        }
    }
    return true;
}

// A person who stands close to a wall may be in a cell without a node, so the cells around count
// too.
bool route_exists_from(const Site *site, int32_t tile, int32_t field, Point point) {
    const int32_t *grid = grid_of(site, tile, field);
    int32_t cells = site->site_data.tile_cells;
    double size = site->site_data.cell_size;
    TileKey key = site_tile_key(site, tile);
    Point corner = tile_box(key.column, key.row, site->tiling.size).low;
    int32_t own_column = (int32_t)smaller(larger((point.x - corner.x) / size, 0), cells - 1);
    int32_t own_row = (int32_t)smaller(larger((point.y - corner.y) / size, 0), cells - 1);
    for (int32_t row = own_row - 1; row <= own_row + 1; row++) {
        for (int32_t column = own_column - 1; column <= own_column + 1; column++) {
            Point centre = {corner.x + (column + 0.5) * size, corner.y + (row + 0.5) * size};
            if (grid[grid_place(cells, column, row)] != STEERING_UNKNOWN &&
                in_sight(site, tile, edge_between(point, centre))) {
                return true;
            }
        }
    }
    return false;
}
