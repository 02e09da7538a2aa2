// Where the nodes of a route mesh lie, and what a metre costs there.
#pragma once

#include "routing/static/route_mesh.h"

#define STEP_REACH 2.6 // cells; the longest step between two moved nodes
enum { UNBUILT = NO_NODE - 1 };
enum { BLOCKS_ACROSS = 9 }; // a tile with its rim

typedef struct {
    int32_t column, row; // in the tile, from -1 to `cells`
} Cell;

typedef struct {
    Mesh *mesh;
    const Site *site;
    const FieldSpec *field;
    double wall_cost, cell_size;
    TileKey key;
    const Tile *tile;
    const View *views;
    int view_count;
    WallList *view_walls; // for each view, those that stop this field's people
    WallList exits;
    WallList barriers;    // each bars those on its left; its `link` is the view that it is in
    uint16_t *ghost_node; // by view, row and column
    // The own floor's walls near each block of cells, once they have been selected.
    Span block_walls[BLOCKS_ACROSS][BLOCKS_ACROSS];
    bool has_block[BLOCKS_ACROSS][BLOCKS_ACROSS];
    WallList by_block;
    WallList near, backs; // the walls near a cell, and those of them that face away from it
} MeshBuilder;

static inline Point corner_of(const MeshBuilder *builder) {
    return tile_box(builder->key.column, builder->key.row, builder->site->tiling.size).low;
}

static inline Point centre_of(const MeshBuilder *builder, Cell cell) {
    int32_t cells = builder->mesh->cells;
    return (Point){(builder->key.column * cells + cell.column + 0.5) * builder->cell_size,
                   (builder->key.row * cells + cell.row + 0.5) * builder->cell_size};
}

static inline Point position_of(const MeshBuilder *builder, uint16_t node) {
    Point corner = corner_of(builder);
    return (Point){corner.x + builder->mesh->nodes.items[node].x,
                   corner.y + builder->mesh->nodes.items[node].y};
}

// Returns the view of the link that a way goes through, or 0.
int link_crossed(const MeshBuilder *builder, Point from, Point to);
// Fills `near`. In front of a link, what lies beyond it is the other floor.
void select_near(MeshBuilder *builder, int view, Cell cell, double reach);
void place_own_nodes(MeshBuilder *builder);
// Returns a cell's node on a view's floor, or NO_NODE. Adds a ghost if need be.
uint16_t node_at(MeshBuilder *builder, int view, Cell cell);
