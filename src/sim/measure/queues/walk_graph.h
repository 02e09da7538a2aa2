// A coarse graph of where people can walk, with every door open. Its vertices are patches.
//
// A route field for each exit would cost more than a tenth of a run. This graph costs one route
// mesh, and a search of it takes a fraction of a millisecond.
#pragma once

#include "sim/measure/queues/patches.h"

enum { NO_PATCH = -1 };

typedef struct {
    int32_t to;            // a patch, or NO_PATCH beyond an exit
    int32_t opening, side; // as in `PatchStep`
    float length;          // m
} WalkEdge;

// The patches are numbered in the same way on any partition. Their `steps` are spans of `edges`.
typedef struct {
    const Site *site;
    LIST(FloorPatch) patches;
    LIST(WalkEdge) edges;
    struct GraphTile *tiles; // those that it covers
    int32_t *place;          // by tile of the site: its place among those, or NO_TILE
    uint16_t *labels;
} WalkGraph;

// Collective. Rank 0 gets the graph of the `wanted` tiles, which go by each rank's own tile, for a
// body of that radius in m. On the other ranks it is empty.
WalkGraph walk_graph_create(const Site *site, const bool *wanted, double radius);
void walk_graph_free(WalkGraph *graph);
// Returns the patch in which someone stands, or NO_PATCH.
int32_t walk_graph_locate(const WalkGraph *graph, int32_t floor, float x, float y);

static inline const WalkEdge *first_edge(const WalkGraph *graph, int32_t patch) {
    return graph->edges.items + graph->patches.items[patch].steps.first;
}

static inline const WalkEdge *end_of_edges(const WalkGraph *graph, int32_t patch) {
    return first_edge(graph, patch) + graph->patches.items[patch].steps.count;
}

static inline Point patch_place(const FloorPatch *patch) {
    return (Point){patch->x, patch->y};
}
