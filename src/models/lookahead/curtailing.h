// How many levels ahead a motion can be trusted: section 4 of Golas et al., "Hybrid Long-Range
// Collision Avoidance for Crowd Simulation".
#pragma once

#include "core/agents/bins.h"
#include "models/lookahead/lookahead_data.h"
#include "site/batch.h"

// A leaf of a tile's quadtree.
typedef struct {
    Ints column, row;
} Leaf;

INLINE Leaf leaf_at(const SiteData *site_data, Vec point) {
    Leaf leaf = {(column_at(site_data->tile_size, point.x) & (TILE_COLUMNS - 1)) >>
                     (COLUMN_BITS - TREE_DEPTH + 1),
                 (column_at(site_data->tile_size, point.y) & (TILE_COLUMNS - 1)) >>
                     (COLUMN_BITS - TREE_DEPTH + 1)};
    return leaf;
}

INLINE Ints leaf_node(Leaf leaf) {
    Ints node = splat_int(0);
    for (int bit = TREE_DEPTH - 2; bit >= 0; bit--) {
        node = node * 4 + 1 + ((leaf.column >> bit) & 1) + ((leaf.row >> bit) & 1) * 2;
    }
    return node;
}

// Sectors are numbered anticlockwise from the east.
INLINE Ints sector_of(Vec direction) {
    const float tangent = 0.41421356F; // of a sector
    Floats x = absolute(direction.x);
    Floats y = absolute(direction.y);
    Ints sector = choose_int(above(y, x * tangent), splat_int(1), splat_int(0));
    sector = choose_int(above(y, x), splat_int(2), sector);
    sector = choose_int(above(y * tangent, x), splat_int(3), sector);
    sector = choose_int(negative(direction.x), 7 - sector, sector);
    return choose_int(negative(direction.y), 15 - sector, sector);
}

// Returns the m in a direction within which there is surely no wall.
INLINE Floats free_distance(const Lookahead *lookahead, int32_t tile, Leaf leaf, Vec direction) {
    Ints byte =
        (leaf.row * (int32_t)TILE_LEAVES + leaf.column) * (int32_t)SECTORS + sector_of(direction);
    const int32_t *sight =
        lookahead->sight + (int64_t)tile * (TILE_LEAVES * TILE_LEAVES * SECTORS / 4);
    return to_floats((gather_int(sight, byte >> 2) >> ((byte & 3) * 8)) & 0xFF) *
           lookahead->sight_unit;
}

// Returns the number of levels whose extrapolation meets no wall, and which the inconsistency does
// not curtail.
INLINE Floats trusted_levels(const Lookahead *lookahead, int32_t tile, Leaf leaf, Vec velocity,
                             Floats inconsistency) {
    Floats room = free_distance(lookahead, tile, leaf, velocity);
    Floats speed = length(velocity);
    Floats steady =
        (1.0F - inconsistency / lookahead->max_inconsistency) * (float)lookahead->levels;
    Floats levels = splat(0);
    for (int level = 1; level <= lookahead->levels; level++) {
        Mask trusted = below(speed * lookahead->level[level].ahead, room) &
                       above(steady, splat((float)(level - 1)));
        levels = choose(trusted, splat((float)level), levels);
    }
    return levels;
}

// The metric is sampled on the quadtree: at the leaf's parent, unless a wall runs through that.
INLINE Floats local_inconsistency(const Lookahead *lookahead, int32_t tile, Leaf leaf) {
    Ints node = leaf_node(leaf);
    Ints parent = (node - 1) >> 2;
    Ints walled = gather_int(lookahead->walled + (int64_t)tile * TREE_NODES, parent);
    node = choose_int(equal_int(walled, splat_int(0)), parent, node);
    return gather(&lookahead->clusters[(int64_t)tile * TREE_NODES].inconsistency,
                  node * (int32_t)(sizeof(Cluster) / 4));
}
