#include "partition/balance/rebalance.h"

#include <math.h>

#include "core/base/memory.h"
#include "partition/comm/comm.h"
#include "partition/comm/redistribute.h"

#define TOTAL_WEIGHT 0x1p29
// This share of the mean tile's work is added to each. Empty tiles take memory, so no rank should
// get them all.
#define IDLE_SHARE 0.03
enum { TILE_AS_PEOPLE = 64 }; // a tile's grids take as many bytes as this many people
enum { MOST_PASSES = 32 };

typedef struct {
    int32_t tile, people;
    double work;
} TileLoad;

// Returns the least loaded rank beside the tile, which may be its owner.
static int32_t idlest_beside(const TileGraph *graph, const int32_t *owner, const int64_t *loads,
                             int32_t tile) {
    int32_t idlest = owner[tile];
    for (int32_t a = graph->start[tile]; a < graph->start[tile + 1]; a++) {
        int32_t other = owner[graph->adjacent[a]];
        idlest = loads[other] < loads[idlest] ? other : idlest;
    }
    return idlest;
}

// METIS prefers a short border to the last few percent of balance, and a jammed tile can be a good
// part of a rank's work. Light tiles stay, since they would fray the border for nothing.
void even_out(const TileGraph *graph, const int32_t *weights, int32_t ranks, int32_t *owner) {
    int64_t *loads = NEW(int64_t, ranks);
    int64_t total = 0;
    for (int32_t tile = 0; tile < graph->count; tile++) {
        loads[owner[tile]] += weights[tile];
        total += weights[tile];
    }
    bool moved = true;
    for (int pass = 0; pass < MOST_PASSES && moved; pass++) {
        moved = false;
        for (int32_t tile = 0; tile < graph->count; tile++) {
            int32_t from = owner[tile];
            int32_t to = loads[from] * ranks > total + total / 200
                             ? idlest_beside(graph, owner, loads, tile)
                             : from;
            if (loads[to] + weights[tile] < loads[from] &&
                4L * weights[tile] * graph->count >= total) {
                loads[from] -= weights[tile];
                loads[to] += weights[tile];
                owner[tile] = to;
                moved = true;
            }
        }
    }
    free(loads);
}

typedef struct {
    int32_t part, rank;
    int64_t size;
} Overlap;

static int by_pair(const void *a, const void *b) {
    const Overlap *one = a;
    const Overlap *other = b;
    return one->part != other->part ? one->part - other->part : one->rank - other->rank;
}

static int largest_first(const void *a, const void *b) {
    int64_t lead = ((const Overlap *)b)->size - ((const Overlap *)a)->size;
    return lead != 0 ? (lead > 0) - (lead < 0) : by_pair(a, b);
}

// Merges the overlaps of the same part and rank, sorts them with the largest first, and returns how
// many are left.
static size_t add_up_overlaps(Overlap *overlaps, size_t count) {
    qsort(overlaps, count, sizeof *overlaps, by_pair);
    size_t kept = 0;
    for (size_t o = 0; o < count; o++) {
        if (kept > 0 && by_pair(overlaps + o, overlaps + kept - 1) == 0) {
            overlaps[kept - 1].size += overlaps[o].size;
        } else {
            overlaps[kept++] = overlaps[o];
        }
    }
    qsort(overlaps, kept, sizeof *overlaps, largest_first);
    return kept;
}

// The matching is greedy, which keeps at least half of what the best one would.
void match_parts(int32_t tiles, const int32_t *before, const int32_t *size, int32_t ranks,
                 int32_t *owner) {
    Overlap *overlaps = NEW(Overlap, tiles);
    for (int32_t tile = 0; tile < tiles; tile++) {
        overlaps[tile] = (Overlap){owner[tile], before[tile], size[tile]};
    }
    size_t count = add_up_overlaps(overlaps, tiles);
    int32_t *rank_of = NEW(int32_t, ranks); // by part, from 1
    bool *is_taken = NEW(bool, ranks);
    for (const Overlap *overlap = overlaps; overlap < overlaps + count; overlap++) {
        if (!rank_of[overlap->part] && !is_taken[overlap->rank]) {
            rank_of[overlap->part] = overlap->rank + 1;
            is_taken[overlap->rank] = true;
        }
    }
    for (int32_t part = 0, rank = 0; part < ranks; part++) {
        for (; !rank_of[part]; rank++) {
            rank_of[part] = is_taken[rank] ? 0 : rank + 1;
        }
    }
    for (int32_t tile = 0; tile < tiles; tile++) {
        owner[tile] = rank_of[owner[tile]] - 1;
    }
    free(is_taken);
    free(rank_of);
    free(overlaps);
}

static void evaluate_partition(Partition *partition, const TileLoad *loads, const Domain *domain,
                               double total) {
    double *work = NEW(double, comm_size(domain->comm));
    for (const TileLoad *load = loads; load < loads + domain->site_tiles; load++) {
        int32_t rank = partition->owner[load->tile];
        bool moves = rank != domain->owner[load->tile];
        work[rank] += load->work;
        partition->imbalance =
            fmax(partition->imbalance, work[rank] * comm_size(domain->comm) / total);
        partition->moved_tiles += moves;
        partition->moved_people += moves ? load->people : 0;
    }
    free(work);
}

static void partition_on_first(Partition *partition, const TileGraph *graph, const Domain *domain,
                               const TileLoad *loads, Error *error) {
    const Comm *comm = domain->comm;
    int32_t *weights = NEW(int32_t, graph->count);
    int32_t *sizes = NEW(int32_t, graph->count);
    double total = 1e-9;
    for (int32_t t = 0; t < graph->count; t++) {
        total += loads[t].work;
    }
    for (const TileLoad *load = loads; load < loads + graph->count; load++) {
        weights[load->tile] =
            1 + (int32_t)(TOTAL_WEIGHT * (load->work / total + IDLE_SHARE / graph->count));
        sizes[load->tile] = TILE_AS_PEOPLE + load->people;
    }
    if (tile_graph_split(graph, weights, comm_size(comm), partition->owner, error)) {
        even_out(graph, weights, comm_size(comm), partition->owner);
        match_parts(graph->count, domain->owner, sizes, comm_size(comm), partition->owner);
        evaluate_partition(partition, loads, domain, total);
    }
    free(sizes);
    free(weights);
}

bool partition_by_work(Partition *partition, const TileGraph *graph, const Domain *domain,
                       const double *work, const int32_t *first_person, Error *error) {
    const Comm *comm = domain->comm;
    TileLoad *own = NEW(TileLoad, domain->own);
    for (int32_t tile = 0; tile < domain->own; tile++) {
        own[tile] = (TileLoad){domain->global[tile], first_person[tile + 1] - first_person[tile],
                               work[tile]};
    }
    size_t count = 0;
    TileLoad *all = gather_on_first(comm, own, sizeof *own, domain->own, &count);
    int32_t *owner = NEW(int32_t, graph->count);
    *partition = (Partition){.owner = owner};
    if (comm_rank(comm) == 0) {
        partition_on_first(partition, graph, domain, all, error);
    }
    free(all);
    free(own);
    comm_broadcast(comm, partition, sizeof *partition);
    partition->owner = owner;
    comm_broadcast(comm, owner, graph->count * sizeof *owner);
    return comm_agree(comm, error);
}
