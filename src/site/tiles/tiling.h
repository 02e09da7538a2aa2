// The squares of each floor that have something to walk on. The same on every rank.
#pragma once

#include "partition/balance/tile_graph.h"
#include "partition/comm/comm.h"
#include "site/walls/layout.h"

typedef struct {
    int32_t floor, row, column;
} TileKey;

// Tiles side by side in a row. They are numbered in the order of their keys.
typedef struct {
    TileKey start;
    int32_t first, count;
} TileRun;

typedef LIST(int64_t) PairList; // a tile in the upper half, its neighbour in the lower

typedef struct {
    double size; // m
    int32_t count;
    LIST(TileRun) runs;
    PairList linked; // the tiles that see each other through links, both ways, ascending
} Tiling;

void tiling_create(Tiling *tiling, const Layout *layout);
void tiling_free(Tiling *tiling);
TileKey tiling_key(const Tiling *tiling, int32_t tile);
// Returns NO_TILE where there is none.
int32_t tiling_find(const Tiling *tiling, TileKey key);
int32_t tiling_locate(const Tiling *tiling, int32_t floor, float x, float y);
// Returns the first tile in that row or after it, or `count` if there is none.
int32_t tiling_row_start(const Tiling *tiling, int32_t floor, int32_t row);

// Whether a crossing line is near enough to matter to a tile. If it is a link, the tile has a view
// through it.
bool line_matters(const Layout *layout, const CrossingLine *line, TileKey key);
// Fills in `linked`, as the last part of tiling_create.
void tiling_link(Tiling *tiling, const Layout *layout);
void tiling_add_adjacent(const Tiling *tiling, int32_t tile, TileList *list);
// The graph keeps a pointer to the tiling.
TileGraph tiling_graph(const Comm *comm, const Tiling *tiling, const Layout *layout);
