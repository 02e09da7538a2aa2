#include "partition/balance/tile_graph.h"

#include <assert.h>
#include <fcntl.h>
#include <metis.h>
#include <stdio.h>
#include <unistd.h>

#include "core/base/memory.h"
#include "partition/comm/comm.h"

static_assert(sizeof(idx_t) == sizeof(int32_t), "METIS must have 32-bit indices");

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
static idx_t assign_constraints(const TileGraph *graph, int32_t ranks, idx_t *constraint) {
    idx_t count = 0;
    for (int32_t first = 0, end = 0; first < graph->count; first = end) {
        while (end < graph->count && graph->floor[end] == graph->floor[first]) {
            end++;
        }
        bool large = end - first >= (int64_t)TILES_A_RANK_AND_FLOOR * ranks;
        idx_t own = large ? count++ % MAX_BALANCED_FLOORS : 0;
        for (int32_t tile = first; tile < end; tile++) {
            constraint[tile] = own;
        }
    }
    return count < 1 ? 1 : (count < MAX_BALANCED_FLOORS ? count : MAX_BALANCED_FLOORS);
}

// An empty tile weighs as much as one person: it has a route field, and people may pass through.
static idx_t *weigh_tiles(const TileGraph *graph, int32_t ranks, idx_t *constraints) {
    idx_t *constraint = NEW(idx_t, graph->count);
    *constraints = assign_constraints(graph, ranks, constraint);
    idx_t *weights = NEW(idx_t, (size_t)graph->count * *constraints);
    for (int32_t tile = 0; tile < graph->count; tile++) {
        // The count is halved, so that the sum fits METIS's integers for any crowd.
        weights[(size_t)tile * *constraints + constraint[tile]] = 1 + graph->people[tile] / 2;
    }
    free(constraint);
    return weights;
}

// METIS prints its warnings to standard output.
static int silence_output(void) {
    fflush(stdout);
    int saved = dup(STDOUT_FILENO);
    int sink = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (sink >= 0) {
        dup2(sink, STDOUT_FILENO);
        close(sink);
    }
    return saved;
}

static void restore_output(int saved) {
    fflush(stdout);
    if (saved >= 0) {
        dup2(saved, STDOUT_FILENO);
        close(saved);
    }
}

typedef struct {
    idx_t *weights; // by tile and constraint
    idx_t constraints;
    idx_t tries;
} MetisWeights;

static bool partition_by_metis(const TileGraph *graph, MetisWeights input, int32_t ranks,
                               int32_t *owner, Error *error) {
    idx_t options[METIS_NOPTIONS];
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_SEED] = 1;
    options[METIS_OPTION_NCUTS] = input.tries;
    idx_t count = graph->count;
    idx_t parts = ranks;
    idx_t cut = 0;
    int saved = silence_output();
    int status =
        METIS_PartGraphKway(&count, &input.constraints, graph->start, graph->adjacent,
                            input.weights, NULL, NULL, &parts, NULL, NULL, options, &cut, owner);
    restore_output(saved);
    return status == METIS_OK ||
           error_failure(error, "METIS could not split %d tiles among %d ranks (its status %d)",
                         graph->count, ranks, status);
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
