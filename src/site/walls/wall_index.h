// Lists of edges, and an index of them by row of tiles.
#pragma once

#include "core/base/memory.h"
#include "site/geometry.h"

typedef struct {
    Edge edge;
    int32_t door; // as in `Walls`
    int32_t link; // the link whose line this is, or -1
} Wall;

typedef LIST(Wall) WallList;

void add_wall(WallList *list, Edge edge, int32_t door, int32_t link);
// Appends the walls that touch the box.
void select_walls(const WallList *from, Box box, WallList *to);
bool crosses_any(const WallList *walls, Edge way);
// Drops the walls that show neither their face nor an end to a point. Those of them that do not
// belong to a link become `backs`.
void keep_exposed(WallList *walls, Point point, WallList *backs);

typedef struct {
    double tile_size;
    int32_t first_row, row_count;
    WallList *rows; // the walls within the margin of each row
} WallIndex;

WallIndex index_walls(const WallList *walls, double tile_size, double margin);
WallIndex index_shape(const Shape *shape, double tile_size);
void wall_index_free(WallIndex *index);
const WallList *walls_in_row(const WallIndex *index, int32_t row);

// The index must come from index_shape.
bool shape_contains(const WallIndex *shape, Point point);
// Does the same for `count` points at x = (first + i + 0.5) * spacing.
void shape_scan(const WallIndex *shape, double y, double spacing, int32_t first, int32_t count,
                bool *inside);
