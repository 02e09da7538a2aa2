// The places in a tile where a body fits, and the steps between them.
//
// Each route cell has at most one node. Near a wall the node moves within its cell to where there
// is most room, and two nodes are joined only if a body can slide from one to the other. So cells
// of 0.25 m find a 0.5 m seat row at any angle, and find no way through a slit.
#pragma once

#include "site/site.h"

enum { DIRECTIONS = 8, NO_NODE = UINT16_MAX };
static const int EAST[DIRECTIONS] = {1, 1, 0, -1, -1, -1, 0, 1};
static const int NORTH[DIRECTIONS] = {0, 1, 1, 1, 0, -1, -1, -1};

#define SINGLE_FILE 0.65 // m wide, at most
#define SEED_REACH 2.0   // cells from an exit

typedef struct {
    float x, y;      // m from the tile's corner
    float cost;      // of a metre here, 1 on open level floor; 0 where the cell has no node
    float wall_cost; // the factor in that which is due to walls
    float clearance; // m between a body here and the nearest wall, up to ROUTE_WALL_RANGE
    // Anticlockwise from the east.
    uint16_t next[DIRECTIONS];
    uint8_t barred;      // a bit for each of those steps that may be taken only the other way
    bool is_single_file; // it lies in a passage like a seat row, where nobody can pass
} Node;

// Returns NO_NODE where there is no step, or it is barred.
static inline uint16_t node_beyond(const Node *node, int direction) {
    return node->barred >> direction & 1 ? NO_NODE : node->next[direction];
}

// A node that another tile owns.
typedef struct {
    uint16_t node, view, neighbour, cell; // `neighbour` is in the view's `around`
} Ghost;

// A node that steps straight to an exit, or to the goal.
typedef struct {
    uint16_t node;
    float x, y;   // where to, in m from the tile's corner
    int32_t exit; // or -1 for the goal
} Seed;

typedef struct {
    int32_t cells;    // along the tile's side; node = row * cells + column
    LIST(Node) nodes; // the tile's cells, then the ghosts
    LIST(Ghost) ghosts;
    LIST(Seed) seeds;
} Mesh;

// Returns NULL for one of the tile's own nodes.
static inline const Ghost *mesh_ghost(const Mesh *mesh, uint16_t node) {
    int32_t own = mesh->cells * mesh->cells;
    return node >= own && node != NO_NODE ? mesh->ghosts.items + (node - own) : NULL;
}

// Returns the held tile that owns one of a tile's ghosts.
static inline int32_t ghost_tile(const Site *site, int32_t tile, const Ghost *ghost) {
    return site_view(site, tile, ghost->view)->around[ghost->neighbour];
}

// Whether a tile is open floor with nothing near it. Such tiles all have the same mesh.
bool mesh_is_plain(const Site *site, int32_t tile, const FieldSpec *field);
// `wall_cost` scales what walls and tight passages add to the cost of a metre.
void mesh_create(Mesh *mesh, const Site *site, int32_t tile, const FieldSpec *field,
                 double wall_cost);
void mesh_free(Mesh *mesh);

// Returns the m from a group's goal within which nodes make straight for it. The goal may lie in a
// corner.
static inline double goal_reach(const Site *site, const FieldSpec *field) {
    return 1.5 * field->radius + SEED_REACH * scenario_cell(site->scenario);
}

// Columns and rows run from -1 to `cells`.
static inline int32_t grid_place(int32_t cells, int32_t column, int32_t row) {
    return (row + 1) * (cells + 2) + column + 1;
}

// Returns the number of columns from one of a row's rim cells to the next.
static inline int32_t rim_stride(int32_t cells, int32_t row) {
    return row < 0 || row == cells ? 1 : cells + 1;
}

// Returns where the tiles round this one keep the cell at a column and row from -1 to `cells`.
static inline Ghost ghost_at(int32_t cells, int32_t column, int32_t row) {
    int32_t east = (column + cells) / cells;
    int32_t north = (row + cells) / cells;
    return (Ghost){.neighbour = (uint16_t)(north * 3 + east),
                   .cell = (uint16_t)((row + cells) % cells * cells + (column + cells) % cells)};
}
