#include "partition/balance/tile_graph.h"

#include "core/base/memory.h"
#include "partition/balance/metis_call.h"
#include "partition/comm/comm.h"

enum {
    // With fewer tiles for each rank than this, METIS has no room to balance anything.
    FEW_TILES_A_RANK = 4,
    // Balancing each floor by itself needs more.
    TILES_A_RANK_AND_FLOOR = 16,
    MAX_BALANCED_FLOORS = 8,
    // From here on, a slightly shorter border is not worth the seconds for which all ranks wait.
    MANY_TILES = 100000,
};

// Without weights, all tiles weigh the same.
static void partition_in_order(const TileGraph *graph, const int32_t *weights, int32_t ranks,
                               int32_t *owner) {
    int64_t total = 0;
    for (int32_t tile = 0; tile < graph->count; tile++) {
        total += weights ? weights[tile] : 1;
    }
    for (int64_t tile = 0, before = 0; tile < graph->count && total > 0; tile++) {
        int64_t weight = weights ? weights[tile] : 1;
        owner[tile] = (int32_t)((before + weight / 2) * ranks / total);
        before += weight;
    }
}

// A crowd drains from floor to floor, so a rank that held a single floor would be idle for much of
// the run. Each floor that is large enough gets a METIS balance constraint of its own, and the
// others share the first.
static int32_t assign_constraints(const TileGraph *graph, int32_t ranks, int32_t *constraint) {
    int32_t count = 0;
    for (int32_t first = 0, end = 0; first < graph->count; first = end) {
        while (end < graph->count && graph->floor[end] == graph->floor[first]) {
            end++;
        }
        bool large = end - first >= (int64_t)TILES_A_RANK_AND_FLOOR * ranks;
        int32_t own = large ? count++ % MAX_BALANCED_FLOORS : 0;
        for (int32_t tile = first; tile < end; tile++) {
            constraint[tile] = own;
        }
    }
    return count < 1 ? 1 : (count < MAX_BALANCED_FLOORS ? count : MAX_BALANCED_FLOORS);
}

// An empty tile weighs as much as one person: it has a route field, and people may pass through.
static int32_t *weigh_tiles(const TileGraph *graph, int32_t ranks, int32_t *constraints) {
    int32_t *constraint = NEW(int32_t, graph->count);
    *constraints = assign_constraints(graph, ranks, constraint);
    int32_t *weights = NEW(int32_t, (size_t)graph->count * *constraints);
    for (int32_t tile = 0; tile < graph->count; tile++) {
        // The count is halved, so that the sum fits METIS's integers for any crowd.
        weights[(size_t)tile * *constraints + constraint[tile]] = 1 + graph->people[tile] / 2;
    }
    free(constraint);
    return weights;
}

// METIS crashes on one part, and on a graph without edges.
static bool suits_metis(const TileGraph *graph, int32_t ranks) {
    return ranks > 1 && graph->start[graph->count] > 0 && graph->count >= FEW_TILES_A_RANK * ranks;
}

static void partition_by_people(const TileGraph *graph, int32_t ranks, int32_t *owner,
                                Error *error) {
    if (!suits_metis(graph, ranks)) {
        partition_in_order(graph, NULL, ranks, owner);
        return;
    }
    MetisWeights input = {.tries = graph->count < MANY_TILES ? 4 : 1};
    input.weights = weigh_tiles(graph, ranks, &input.constraints);
    partition_by_metis(graph, input, ranks, owner, error);
    free(input.weights);
}

bool tile_graph_partition(const Comm *comm, const TileGraph *graph, int32_t *owner, Error *error) {
    if (comm_rank(comm) == 0) {
        partition_by_people(graph, comm_size(comm), owner, error);
    }
    if (!comm_agree(comm, error)) {
        return false;
    }
    comm_broadcast(comm, owner, graph->count * sizeof *owner);
    return true;
}

bool tile_graph_split(const TileGraph *graph, int32_t *weights, int32_t ranks, int32_t *owner,
                      Error *error) {
    if (!suits_metis(graph, ranks)) {
        partition_in_order(graph, weights, ranks, owner);
        return true;
    }
    return partition_by_metis(graph, (MetisWeights){weights, 1, 1}, ranks, owner, error);
}

void tile_graph_adjacent(const TileGraph *graph, int32_t tile, TileList *list) {
    list->count = 0;
    if (!graph->start) {
        graph->add_adjacent(graph->source, tile, list);
        return;
    }
    for (int32_t a = graph->start[tile]; a < graph->start[tile + 1]; a++) {
        LIST_PUSH(*list, graph->adjacent[a]);
    }
}

void tile_graph_free(TileGraph *graph) {
    free(graph->start);
    free(graph->adjacent);
    free(graph->people);
    free(graph->floor);
}
