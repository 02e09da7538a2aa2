// How much room the walls leave round a patch. It is worked out when it is first needed.
#pragma once

#include "sim/measure/queues/walk_graph.h"

typedef struct {
    const WalkGraph *graph;
    struct Surroundings **around; // by patch
} Passages;

Passages passages_create(const WalkGraph *graph);
void passages_free(Passages *passages);
// Returns the m between the walls on both sides of a patch, or INFINITY in the open.
double passage_width(Passages *passages, int32_t patch);
// Whether a lane of that width in m is clear, from a point in a patch to one in the next.
bool lane_is_clear(Passages *passages, int32_t patch, Edge lane, double width);
