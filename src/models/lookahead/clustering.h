// Each tile's quadtree of clusters: eqs. 3 to 5 of Golas et al., "Hybrid Long-Range Collision
// Avoidance for Crowd Simulation". An item is a tile, whose people are added up in their order.
#pragma once

#include "models/acceleration_covariance.h"
#include "models/lookahead/curtailing.h"

// The sums over one node's people.
enum { SUM_X, SUM_Y, SUM_VX, SUM_VY, SUM_XX, SUM_XY, SUM_YY, SUM_PEOPLE, SUMS };
typedef struct {
    float of[SUMS];
} Sums;

INLINE void add_sums(Sums *to, const Sums *from) {
    for (int s = 0; s < SUMS; s++) {
        to->of[s] += from->of[s];
    }
}

// Also notes each person's leaf in `nodes`, or 0 for one who has left. Positions are measured from
// the tile's corner.
INLINE void sum_leaves(const KernelContext *context, Span people, const float *corner,
                       int32_t *nodes, Sums *sums) {
    const People *all = &context->people;
    for (int32_t done = 0; done < people.count; done += LANES) {
        Batch batch = {people.first + done,
                       people.count - done < LANES ? people.count - done : LANES, NO_TILE};
        Ints node = leaf_node(leaf_at(&context->site_data, read_vec(all->x, all->y, batch)));
        write_ints(nodes, batch, choose_int(has_left(context, batch), splat_int(0), node));
    }
    for (int32_t i = people.first; i < people.first + people.count; i++) {
        Sums own = {{all->x[i] - corner[0], all->y[i] - corner[1], all->vx[i], all->vy[i],
                     all->acceleration_xx[i], all->acceleration_xy[i], all->acceleration_yy[i], 1}};
        if (nodes[i] > 0) {
            add_sums(sums + nodes[i], &own);
        }
    }
}

INLINE Cluster cluster_of(const Sums *sums, const float *corner) {
    Cluster cluster = {0, 0, 0, 0, -1, 0, 0, 0};
    if (sums->of[SUM_PEOPLE] > 0) {
        float each = 1.0F / sums->of[SUM_PEOPLE];
        cluster.x = corner[0] + sums->of[SUM_X] * each;
        cluster.y = corner[1] + sums->of[SUM_Y] * each;
        cluster.vx = sums->of[SUM_VX] * each;
        cluster.vy = sums->of[SUM_VY] * each;
        cluster.radius = 0;
        cluster.inconsistency = inconsistency_of(sums->of[SUM_XX] * each, sums->of[SUM_XY] * each,
                                                 sums->of[SUM_YY] * each);
    }
    return cluster;
}

// Stores the squares of the radii.
INLINE void find_radii(const KernelContext *context, Span people, const int32_t *nodes,
                       Cluster *tree) {
    for (int32_t i = people.first; i < people.first + people.count; i++) {
        for (int32_t depth = 0, node = nodes[i]; depth < TREE_DEPTH && nodes[i] > 0;
             depth++, node = (node - 1) >> 2) {
            float x = context->people.x[i] - tree[node].x;
            float y = context->people.y[i] - tree[node].y;
            tree[node].radius =
                x * x + y * y > tree[node].radius ? x * x + y * y : tree[node].radius;
        }
    }
}

// As in the paper, the separation is an estimate. It is the widest gap within a child, or from a
// child to the nearest other.
INLINE float separation_among(const Cluster *children) {
    float widest = 0;
    for (const Cluster *a = children; a < children + 4; a++) {
        float nearest = INFINITY;
        for (const Cluster *b = children; b < children + 4 && a->radius >= 0; b++) {
            if (b != a && b->radius >= 0) {
                float gap = sqrtf((a->x - b->x) * (a->x - b->x) + (a->y - b->y) * (a->y - b->y)) -
                            a->radius - b->radius;
                nearest = gap < nearest ? gap : nearest;
            }
        }
        widest = nearest < INFINITY && nearest > widest ? nearest : widest;
        widest = a->separation > widest ? a->separation : widest;
    }
    return widest;
}

INLINE void find_levels(const KernelContext *context, int32_t tile, Cluster *tree) {
    for (int32_t first = 0; first < TREE_NODES; first += LANES) {
        Batch run = {first, TREE_NODES - first < LANES ? TREE_NODES - first : LANES, NO_TILE};
        Floats motion[4];
        Floats extent[4];
        gather_four((const Quad *)(const void *)tree, batch_indices(run) * 2, motion);
        gather_four((const Quad *)(const void *)tree + 1, batch_indices(run) * 2, extent);
        Leaf leaf = leaf_at(&context->site_data, vec(motion[0], motion[1]));
        float levels[LANES];
        store_first(
            levels,
            trusted_levels(lookahead_of(context), tile, leaf, vec(motion[2], motion[3]), extent[2]),
            LANES);
        for (int lane = 0; lane < run.count; lane++) {
            tree[first + lane].levels = levels[lane];
        }
    }
}

INLINE void kernel_cluster(const LookaheadArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const int32_t *start = context->bin_start + (int64_t)batch.tile * TILE_BINS;
    Span people = {start[0], start[TILE_BINS] - start[0]};
    Cluster *tree = lookahead_of(context)->clusters + (int64_t)batch.tile * TREE_NODES;
    if (people.count == 0) {
        tree->radius = -1; // nobody looks below an empty node
        return;
    }
    const Tile *tile = context->site_data.tiles + batch.tile;
    float corner[2] = {(float)tile->column * context->site_data.tile_size,
                       (float)tile->row * context->site_data.tile_size};
    int32_t *nodes = context->scratch.from_tile; // free until people move
    Sums sums[TREE_NODES];
    memset(sums, 0, sizeof sums);
    sum_leaves(context, people, corner, nodes, sums);
    for (int32_t node = TREE_NODES - 1; node >= 0; node--) {
        tree[node] = cluster_of(sums + node, corner);
        if (node > 0) {
            add_sums(sums + ((node - 1) >> 2), sums + node);
        }
    }
    find_radii(context, people, nodes, tree);
    for (int32_t node = TREE_NODES - 1; node >= 0; node--) {
        if (tree[node].radius >= 0) {
            tree[node].radius = sqrtf(tree[node].radius);
            bool walled = lookahead_of(context)->walled[(int64_t)batch.tile * TREE_NODES + node];
            tree[node].separation = walled              ? INFINITY
                                    : node < FIRST_LEAF ? separation_among(tree + 4 * node + 1)
                                                        : 0;
        }
    }
    find_levels(context, batch.tile, tree);
}
