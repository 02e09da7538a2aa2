#include "site/walls/wall_index.h"

#include <string.h>

void add_wall(WallList *list, Edge edge, int32_t door, int32_t link) {
    // Rounding to floats can collapse a very short edge; its neighbours then meet.
    if (edge.ax != edge.bx || edge.ay != edge.by) {
        LIST_PUSH(*list, (Wall){edge, door, link});
    }
}

void select_walls(const WallList *from, Box box, WallList *to) {
    for (size_t w = 0; w < from->count; w++) {
        if (edge_touches_box(from->items[w].edge, box)) {
            LIST_PUSH(*to, from->items[w]);
        }
    }
}

bool crosses_any(const WallList *walls, Edge way) {
    for (size_t w = 0; w < walls->count; w++) {
        if (edges_cross(walls->items[w].edge, way)) {
            return true;
        }
    }
    return false;
}

void keep_exposed(WallList *walls, Point point, WallList *backs) {
    size_t kept = backs->count = 0;
    for (size_t w = 0; w < walls->count; w++) {
        Edge edge = walls->items[w].edge;
        if (side_of(edge, point) >= 0 || place_along(edge, point) < 0 ||
            place_along(edge, point) > 1) {
            walls->items[kept++] = walls->items[w];
        } else if (walls->items[w].link < 0) {
            LIST_PUSH(*backs, walls->items[w]);
        }
    }
    walls->count = kept;
}

WallIndex index_walls(const WallList *walls, double tile_size, double margin) {
    double bottom = 0;
    double top = 0;
    for (size_t w = 0; w < walls->count; w++) {
        Box box = edge_box(walls->items[w].edge);
        bottom = w == 0 ? box.low.y : smaller(bottom, box.low.y);
        top = w == 0 ? box.high.y : larger(top, box.high.y);
    }
    WallIndex index = {.tile_size = tile_size, .first_row = floor_div(bottom - margin, tile_size)};
    index.row_count = floor_div(top + margin, tile_size) - index.first_row + 1;
    index.rows = NEW(WallList, index.row_count);
    for (size_t w = 0; w < walls->count; w++) {
        Box box = box_grown(edge_box(walls->items[w].edge), margin);
        for (int32_t row = floor_div(box.low.y, tile_size); row <= floor_div(box.high.y, tile_size);
             row++) {
            LIST_PUSH(index.rows[row - index.first_row], walls->items[w]);
        }
    }
    return index;
}

WallIndex index_shape(const Shape *shape, double tile_size) {
    WallList edges = {0};
    for (int e = 0; e < shape->edge_count; e++) {
        add_wall(&edges, edge_of(shape->edges[e]), WALL_SOLID, -1);
    }
    WallIndex index = index_walls(&edges, tile_size, 0);
    free(edges.items);
    return index;
}

void wall_index_free(WallIndex *index) {
    for (int32_t row = 0; row < index->row_count; row++) {
        free(index->rows[row].items);
    }
    free(index->rows);
}

const WallList *walls_in_row(const WallIndex *index, int32_t row) {
    static const WallList none = {0};
    row -= index->first_row;
    return row >= 0 && row < index->row_count ? index->rows + row : &none;
}

static bool meets_level(Edge edge, double y, double *x) {
    if ((edge.ay > y) == (edge.by > y)) {
        return false;
    }
    *x = point_along(edge, (y - edge.ay) / ((double)edge.by - edge.ay)).x;
    return true;
}

bool shape_contains(const WallIndex *shape, Point point) {
    const WallList *edges = walls_in_row(shape, floor_div(point.y, shape->tile_size));
    bool inside = false;
    for (size_t e = 0; e < edges->count; e++) {
        double x = 0;
        inside ^= meets_level(edges->items[e].edge, point.y, &x) && x <= point.x;
    }
    return inside;
}

void shape_scan(const WallIndex *shape, double y, double spacing, int32_t first, int32_t count,
                bool *inside) {
    const WallList *edges = walls_in_row(shape, floor_div(y, shape->tile_size));
    memset(inside, 0, count * sizeof *inside);
    for (size_t e = 0; e < edges->count; e++) {
        double x = 0;
        if (meets_level(edges->items[e].edge, y, &x)) {
            double next_point = larger(ceil(x / spacing - 0.5) - first, 0);
            if (next_point < count) {
                inside[(int32_t)next_point] ^= true;
            }
        }
    }
    for (int32_t i = 1; i < count; i++) {
        inside[i] ^= inside[i - 1];
    }
}
