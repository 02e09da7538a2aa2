#include "routing/choice/route_graph.h"

#include <string.h>

#include "core/base/order.h"
#include "partition/comm/redistribute.h"

#define SHORTEST_WALK 0.1 // s between two passages

// The value just past a passage, by way of a next one. With NO_PASSAGE it is the value that the
// passage's own label started from.
typedef struct {
    int32_t passage, next;
    float value;
} Onward;
typedef LIST(Onward) Onwards;

static int by_passages(const void *a, const void *b) {
    const Onward *one = a;
    const Onward *other = b;
    const double leads[] = {other->passage - one->passage, other->next - one->next,
                            other->value - one->value};
    return order_by_leads(leads, sizeof leads / sizeof *leads);
}

// Keeps the lowest value for each pair of passages.
static void keep_lowest(Onwards *all) {
    if (all->count == 0) {
        return;
    }
    qsort(all->items, all->count, sizeof *all->items, by_passages);
    size_t kept = 1;
    for (const Onward *next = all->items + 1; next < all->items + all->count; next++) {
        if (next->passage != next[-1].passage || next->next != next[-1].next) {
            all->items[kept++] = *next;
        }
    }
    all->count = kept;
}

static void list_tile(const SetSolution *solution, int32_t tile, Onwards *all) {
    const Mesh *mesh = route_field_mesh(solution->field, tile);
    for (size_t s = 0; s < mesh->seeds.count; s++) {
        int32_t passage = seed_passage(solution, mesh->seeds.items + s);
        if (passage != NO_PASSAGE) {
            LIST_PUSH(*all, (Onward){passage, NO_PASSAGE, 0});
        }
    }
    const CutList *cuts = &solution->tiles[tile].cuts;
    for (const Cut *cut = cuts->items; cut < cuts->items + cuts->count; cut++) {
        if (cut->onward == INFINITY) {
            continue;
        }
        LIST_PUSH(*all, (Onward){cut->passage, NO_PASSAGE, cut->onward});
        const Label *beyond =
            labels_at(solution, tile, mesh->nodes.items[cut->node].next[cut->direction]);
        for (const Label *way = beyond; way < beyond + solution->slots; way++) {
            if (way->passage != UNLABELLED && way->passage / 2 != cut->passage / 2) {
                LIST_PUSH(*all, (Onward){cut->passage, way->passage, way->value});
            }
        }
    }
}

static Onwards gather_onwards(const SetSolution *solution) {
    const Comm *comm = solution->site->comm;
    Onwards own = {0};
    for (int32_t tile = 0; tile < solution->site->domain.own; tile++) {
        list_tile(solution, tile, &own);
    }
    keep_lowest(&own);
    Onwards all = {0};
    all.items = gather_on_first(comm, own.items, sizeof *own.items, own.count, &all.count);
    free(own.items);
    keep_lowest(&all);
    COMM_BROADCAST_LIST(comm, all);
    return all;
}

static int by_walk_on(const void *a, const void *b) {
    const GraphNode *one = a;
    const GraphNode *other = b;
    const double leads[] = {other->walk_on - one->walk_on, other->passage - one->passage};
    return order_by_leads(leads, sizeof leads / sizeof *leads);
}

static void add_nodes(RouteGraph *graph, const Onwards *all, double speed, int32_t *node_of) {
    size_t first = graph->nodes.count;
    for (const Onward *onward = all->items; onward < all->items + all->count; onward++) {
        if (onward->next == NO_PASSAGE) {
            LIST_PUSH(graph->nodes,
                      (GraphNode){onward->passage, (float)(onward->value / speed), -1, {0}});
        }
    }
    if (graph->nodes.count > first) {
        qsort(graph->nodes.items + first, graph->nodes.count - first, sizeof(GraphNode),
              by_walk_on);
    }
    for (size_t node = first; node < graph->nodes.count; node++) {
        node_of[graph->nodes.items[node].passage] = (int32_t)node;
    }
    for (size_t node = first; node < graph->nodes.count; node++) {
        graph->nodes.items[node].reverse = node_of[graph->nodes.items[node].passage ^ 1];
    }
}

static void add_edges(RouteGraph *graph, const Onwards *all, double speed, const int32_t *node_of) {
    for (const Onward *onward = all->items; onward < all->items + all->count; onward++) {
        GraphNode *from = graph->nodes.items + node_of[onward->passage];
        if (onward->next == NO_PASSAGE) {
            from->edges.first = (int32_t)graph->edges.count;
            continue;
        }
        int32_t to = node_of[onward->next];
        double time = onward->value / speed - graph->nodes.items[to].walk_on;
        LIST_PUSH(graph->edges, (GraphEdge){to, (float)larger(time, SHORTEST_WALK)});
        from->edges.count++;
    }
}

const int32_t *route_graph_add(RouteGraph *graph, const SetSolution *solution) {
    const ChoicePlan *plan = solution->plan;
    size_t passages = passage_count(plan);
    if (!graph->node_of) {
        size_t count = plan->sets.count * passages;
        graph->node_of = memset(NEW(int32_t, count), -1, count * sizeof(int32_t));
    }
    int32_t *node_of = graph->node_of + (solution->set - plan->sets.items) * passages;
    Onwards all = gather_onwards(solution);
    add_nodes(graph, &all, plan->speed, node_of);
    add_edges(graph, &all, plan->speed, node_of);
    free(all.items);
    return node_of;
}

void route_graph_free(RouteGraph *graph) {
    free(graph->nodes.items);
    free(graph->edges.items);
    free(graph->node_of);
    *graph = (RouteGraph){0};
}
