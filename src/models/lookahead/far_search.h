// The distant clusters that each person would run into first: fig. 6 of Golas et al., "Hybrid
// Long-Range Collision Avoidance for Crowd Simulation".
//
// The batch walks each quadtree once, and a mask says which lanes have yet to settle for a node.
#pragma once

#include "models/lookahead/curtailing.h"

enum { MAX_THREATS = 4 };
#define NO_THREAT 1e30F

// The people who look ahead, and how far they look.
typedef struct {
    int32_t tile;
    Leaf leaf;
    Vec position, velocity;
    Floats radius, levels;
    Floats reach; // m, the far edge of the last band
} Viewer;

// The clusters on a collision course, the soonest first.
typedef struct {
    Floats time[MAX_THREATS]; // s
    Ints cluster[MAX_THREATS];
} Threats;

typedef struct {
    Floats level, ahead, shrink;
} Band;

INLINE Band band_at(const Lookahead *lookahead, Floats distance2) {
    Band band = {splat(0), splat(0), splat(1)};
    for (int level = 1; level <= lookahead->levels; level++) {
        float near_edge = lookahead->level[level - 1].edge;
        Mask beyond = above(distance2, splat(near_edge * near_edge));
        band.level = choose(beyond, splat((float)level), band.level);
        band.ahead = choose(beyond, splat(lookahead->level[level].ahead), band.ahead);
        band.shrink = choose(beyond, splat(lookahead->level[level].shrink), band.shrink);
    }
    return band;
}

INLINE void insert_threat(Threats *threats, Floats time, Ints cluster) {
    Mask shifting = no_lane();
    for (int k = 0; k < MAX_THREATS; k++) {
        shifting = shifting | below(time, threats->time[k]);
        Floats kept_time = threats->time[k];
        Ints kept = threats->cluster[k];
        threats->time[k] = choose(shifting, time, kept_time);
        threats->cluster[k] = choose_int(shifting, cluster, kept);
        time = choose(shifting, kept_time, time);
        cluster = choose_int(shifting, kept, cluster);
    }
}

INLINE void weigh_cluster(const KernelContext *context, const Viewer *viewer, int32_t number,
                          Mask lanes, Threats *threats) {
    const Lookahead *lookahead = lookahead_of(context);
    const Cluster *cluster = lookahead->clusters + number;
    Vec offset = minus(vec_splat(cluster->x, cluster->y), viewer->position);
    Vec closing = minus(viewer->velocity, vec_splat(cluster->vx, cluster->vy));
    Floats distance2 = dot(offset, offset);
    Floats along = dot(offset, closing);
    Floats widest = cluster->radius + 2.0F * viewer->radius;
    lanes = lanes & positive(along) &
            above(along * along, dot(closing, closing) * (distance2 - widest * widest));
    if (!any_lane(lanes)) {
        return;
    }
    Band band = band_at(lookahead, distance2);
    Floats touching = cluster->radius + viewer->radius * (1.0F + band.shrink);
    Floats outside = distance2 - touching * touching;
    Floats discriminant = along * along - dot(closing, closing) * outside;
    Floats time = outside * reciprocal(along + root(maximum(discriminant, splat(0))));
    lanes = lanes & positive(band.level) & at_most(band.level, splat(cluster->levels)) &
            positive(outside) & positive(discriminant) &
            below(time,
                  minimum(band.ahead + context->avoidance.horizon, threats->time[MAX_THREATS - 1]));
    if (any_lane(lanes)) {
        Floats room = free_distance(lookahead, viewer->tile, viewer->leaf, offset);
        insert_threat(threats,
                      choose(lanes & below(distance2, room * room), time, splat(NO_THREAT)),
                      splat_int(number));
    }
}

// Returns the lanes that must look at the node's children. Clusters double in size from band to
// band. Those too sparse for one are taken in parts, but not below a quarter of that size.
INLINE Mask visit_node(const KernelContext *context, const Viewer *viewer, int32_t number,
                       int depth, Mask lanes, Threats *threats) {
    const Lookahead *lookahead = lookahead_of(context);
    const Cluster *cluster = lookahead->clusters + number;
    if (cluster->radius < 0) {
        return no_lane();
    }
    Vec offset = minus(vec_splat(cluster->x, cluster->y), viewer->position);
    Floats distance2 = dot(offset, offset);
    Mask whole = every_lane();
    int first_level = TREE_DEPTH - depth - 1;
    if (depth < TREE_DEPTH - 1) {
        float edge = lookahead->level[first_level < 1 ? 0 : first_level - 1].edge;
        whole = lanes_if(cluster->separation <= lookahead->separation &&
                         first_level <= lookahead->levels) &
                above(distance2, splat(edge * edge)) &
                above(distance2, splat(cluster->radius * cluster->radius * 2));
    }
    if (cluster->separation < INFINITY && cluster->levels > 0) {
        weigh_cluster(context, viewer, number,
                      lanes & whole & below(distance2, viewer->reach * viewer->reach), threats);
    }
    float last_edge =
        first_level + 1 < lookahead->levels ? lookahead->level[first_level + 1].edge : INFINITY;
    Floats reach = minimum(viewer->reach, splat(last_edge)) + cluster->radius * 1.001F;
    return lanes & negate(whole) & below(distance2, reach * reach);
}

INLINE void walk_tree(const KernelContext *context, const Viewer *viewer, int32_t record,
                      Mask lanes, Threats *threats) {
    int32_t root_number = record * TREE_NODES;
    Mask in_tile = visit_node(context, viewer, root_number, 0, lanes, threats);
    for (int32_t quarter = 1; quarter <= 4 && any_lane(in_tile); quarter++) {
        Mask in_quarter = visit_node(context, viewer, root_number + quarter, 1, in_tile, threats);
        for (int32_t part = 4 * quarter + 1; part <= 4 * quarter + 4 && any_lane(in_quarter);
             part++) {
            Mask in_part = visit_node(context, viewer, root_number + part, 2, in_quarter, threats);
            for (int32_t leaf = 4 * part + 1; leaf <= 4 * part + 4 && any_lane(in_part); leaf++) {
                visit_node(context, viewer, root_number + leaf, 3, in_part, threats);
            }
        }
    }
}

INLINE const int32_t *window_of(const Lookahead *lookahead, int32_t tile) {
    int64_t side = 2 * lookahead->window + 1;
    return lookahead->records + tile * side * side;
}

STAGE void find_threats(const KernelContext *context, const Viewer *viewer, Mask lanes,
                        Threats *threats) {
    const Lookahead *lookahead = lookahead_of(context);
    for (int k = 0; k < MAX_THREATS; k++) {
        threats->time[k] = splat(NO_THREAT);
        threats->cluster[k] = splat_int(0);
    }
    const int32_t *records = window_of(lookahead, viewer->tile);
    int32_t side = 2 * lookahead->window + 1;
    int32_t near =
        (int32_t)(highest(or_zero(lanes, viewer->reach)) / context->site_data.tile_size) + 1;
    int32_t first = near < lookahead->window ? lookahead->window - near : 0;
    for (int32_t row = first; row < side - first; row++) {
        for (int32_t column = first; column < side - first; column++) {
            if (records[row * side + column] != NO_TILE) {
                walk_tree(context, viewer, records[row * side + column], lanes, threats);
            }
        }
    }
}
