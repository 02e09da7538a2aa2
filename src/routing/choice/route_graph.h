// The graph of bottlenecks. A node is a passage in a choice set, and an edge is the walk from there
// to a next one. Every rank holds all of it.
#pragma once

#include "routing/choice/set_solver.h"

typedef struct {
    int32_t to;
    float time; // s
} GraphEdge;

typedef struct {
    int32_t passage;
    float walk_on;   // s from here to the end, with nobody else about
    int32_t reverse; // the node for the other direction, or -1
    Span edges;      // none for an exit or a goal
} GraphNode;

// Starts zeroed. A set's nodes are in the order of `walk_on`.
typedef struct {
    LIST(GraphNode) nodes;
    LIST(GraphEdge) edges;
    int32_t *node_of; // by set and passage, or -1
} RouteGraph;

// Collective. Adds a set's nodes and edges, and returns its part of `node_of`.
const int32_t *route_graph_add(RouteGraph *graph, const SetSolution *solution);
void route_graph_free(RouteGraph *graph);
