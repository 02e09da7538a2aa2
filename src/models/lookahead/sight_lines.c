#include "models/lookahead/sight_lines.h"

#include <assert.h>

#define ROUNDING 0.01 // m

WallList walls_around(const Site *site, TileKey key, double distance) {
    double size = site->tiling.size;
    Box box = box_grown(tile_box(key.column, key.row, size), distance);
    int32_t first = floor_div(box.low.y, size);
    WallList near = {0};
    for (int32_t row = first; row <= floor_div(box.high.y, size); row++) {
        const WallList *walls = walls_in_row(&site->layout.floors[key.floor].walls, row);
        for (size_t w = 0; w < walls->count; w++) {
            Edge edge = walls->items[w].edge;
            int32_t lowest_row = floor_div(edge_box(edge).low.y, size);
            if (row == (lowest_row > first ? lowest_row : first) && edge_touches_box(edge, box)) {
                LIST_PUSH(near, walls->items[w]);
            }
        }
    }
    return near;
}

bool any_wall_in(const WallList *walls, Box box) {
    box = box_grown(box, ROUNDING);
    for (size_t w = 0; w < walls->count; w++) {
        if (edge_touches_box(walls->items[w].edge, box)) {
            return true;
        }
    }
    return false;
}

// Sectors go anticlockwise from the east. The directions between them are written out, so that no
// result depends on the C library.
static const Point BORDERS[] = {
    {1.0, 0.0},
    {0.9238795325112867, 0.3826834323650898},
    {0.7071067811865476, 0.7071067811865475},
    {0.38268343236508984, 0.9238795325112867},
    {6.123233995736766e-17, 1.0},
    {-0.3826834323650897, 0.9238795325112867},
    {-0.7071067811865475, 0.7071067811865476},
    {-0.9238795325112867, 0.3826834323650899},
    {-1.0, 1.2246467991473532e-16},
    {-0.9238795325112868, -0.38268343236508967},
    {-0.7071067811865477, -0.7071067811865475},
    {-0.38268343236509034, -0.9238795325112865},
    {-1.8369701987210297e-16, -1.0},
    {0.38268343236509, -0.9238795325112866},
    {0.7071067811865474, -0.7071067811865477},
    {0.9238795325112865, -0.3826834323650904},
    {1.0, -2.4492935982947064e-16},
};
static_assert(sizeof BORDERS / sizeof *BORDERS == SECTORS + 1, "a border on each side of a sector");

// Keeps what is less than `slack` behind the line through `from` that has this normal.
static Stretch in_front(Stretch stretch, Edge wall, Point from, Point normal, double slack) {
    return stretch_where(stretch,
                         (wall.ax - from.x) * normal.x + (wall.ay - from.y) * normal.y + slack,
                         (wall.bx - from.x) * normal.x + (wall.by - from.y) * normal.y + slack);
}

// A person may stand anywhere within `slack` of the leaf's centre, so each sector is widened by
// that.
static void shorten_by_wall(Edge wall, Point centre, double slack, double *free_distance) {
    double nearest = sqrt(distance2_to_edge(wall, centre)) - slack;
    for (int sector = 0; sector < SECTORS; sector++) {
        if (nearest >= free_distance[sector]) {
            continue;
        }
        Point right = BORDERS[sector];
        Point left = BORDERS[sector + 1];
        Stretch seen = in_front((Stretch){0, 1}, wall, centre, (Point){-right.y, right.x}, slack);
        seen = in_front(seen, wall, centre, (Point){left.y, -left.x}, slack);
        seen = in_front(seen, wall, centre, right, slack);
        if (seen.from <= seen.to) {
            double distance = sqrt(distance2_to_edge(edge_part(wall, seen), centre)) - slack;
            free_distance[sector] = smaller(free_distance[sector], larger(distance, 0));
        }
    }
}

void find_sight_lines(const WallList *walls, Box tile, double unit, uint8_t *bytes) {
    double side = (tile.high.x - tile.low.x) / TILE_LEAVES;
    for (int leaf = 0; leaf < TILE_LEAVES * TILE_LEAVES; leaf++) {
        int row = leaf / TILE_LEAVES;
        Point centre = {tile.low.x + (leaf % TILE_LEAVES + 0.5) * side,
                        tile.low.y + (row + 0.5) * side};
        bool blind = any_wall_in(walls, box_around(centre, side / 2));
        double free_distance[SECTORS];
        for (int sector = 0; sector < SECTORS; sector++) {
            free_distance[sector] = blind ? 0 : (UINT8_MAX + 0.5) * unit;
        }
        for (size_t w = 0; w < walls->count && !blind; w++) {
            shorten_by_wall(walls->items[w].edge, centre, side * M_SQRT1_2 + ROUNDING,
                            free_distance);
        }
        for (int sector = 0; sector < SECTORS; sector++) {
            bytes[leaf * SECTORS + sector] = (uint8_t)(free_distance[sector] / unit);
        }
    }
}
