// What a rank holds and whom it talks to, against the definitions, on random graphs.
#include "../scenario/support.h"

#include <stdlib.h>

#include "partition/balance/domain.h"

enum { MAX_TILES = 40, MAX_RANKS = 9 };

typedef struct {
    bool joined[MAX_TILES][MAX_TILES];
    int32_t start[MAX_TILES + 1], adjacent[MAX_TILES * MAX_TILES], owner[MAX_TILES];
    TileGraph graph;
    int ranks;
} Partition;

// From no edges at all to dense, and often with ranks that own nothing.
static void partition_at_random(Partition *partition) {
    int32_t count = (int32_t)draw(1, MAX_TILES + 1);
    double density = pow(draw(0, 0.7), 3);
    *partition = (Partition){.ranks = (int)draw(1, MAX_RANKS + 1)};
    for (int32_t a = 0; a < count; a++) {
        partition->owner[a] = (int32_t)draw(0, partition->ranks);
        for (int32_t b = 0; b < a; b++) {
            partition->joined[a][b] = partition->joined[b][a] = draw(0, 1) < density;
        }
    }
    for (int32_t a = 0; a < count; a++) {
        partition->start[a + 1] = partition->start[a];
        for (int32_t b = 0; b < count; b++) {
            if (partition->joined[a][b]) {
                partition->adjacent[partition->start[a + 1]++] = b;
            }
        }
    }
    partition->graph =
        (TileGraph){.count = count, .start = partition->start, .adjacent = partition->adjacent};
}

static bool holds(const Partition *partition, int rank, int32_t tile) {
    for (int32_t other = 0; other < partition->graph.count; other++) {
        if (partition->owner[other] == rank && (other == tile || partition->joined[tile][other])) {
            return true;
        }
    }
    return false;
}

// A person steps to an adjacent tile at most, and only the border's people are offered to peers.
static bool can_reach_peer(const Partition *partition, int rank, int32_t tile) {
    for (int32_t to = 0; to < partition->graph.count; to++) {
        for (int other = 0; other < partition->ranks; other++) {
            if (other != rank && (to == tile || partition->joined[tile][to]) &&
                holds(partition, other, to)) {
                return true;
            }
        }
    }
    return false;
}

static void check_numbering(const Partition *partition, int rank, const Domain *domain) {
    int32_t held = 0;
    for (int32_t tile = 0; tile < partition->graph.count; tile++) {
        int32_t local = domain->local[tile];
        assert_int_equal(local >= 0, holds(partition, rank, tile));
        if (local >= 0) {
            assert_int_equal(domain->global[local], tile);
            assert_int_equal(local < domain->own, partition->owner[tile] == rank);
            assert_int_equal(local < domain->border, partition->owner[tile] == rank &&
                                                         can_reach_peer(partition, rank, tile));
            held++;
        }
    }
    assert_int_equal(domain->count, held);
}

static void check_holders(const Partition *partition, int rank, const Domain *domain) {
    for (int32_t local = 0; local < domain->count; local++) {
        int listed[MAX_RANKS] = {0};
        for (int32_t h = domain->holder_start[local]; h < domain->holder_start[local + 1]; h++) {
            assert_in_range(domain->holders[h], 0, domain->peer_count - 1);
            listed[domain->peers[domain->holders[h]]]++;
        }
        for (int other = 0; other < partition->ranks; other++) {
            assert_int_equal(listed[other],
                             other != rank && holds(partition, other, domain->global[local]));
        }
    }
}

// Two ranks that hold the same tile are peers. That is mutual, or a message would wait for ever.
static void check_peers(const Partition *partition, int rank, const Domain *domain) {
    int listed[MAX_RANKS] = {0};
    for (int32_t peer = 0; peer < domain->peer_count; peer++) {
        listed[domain->peers[peer]]++;
    }
    for (int other = 0; other < partition->ranks; other++) {
        bool share = false;
        for (int32_t tile = 0; tile < partition->graph.count; tile++) {
            share |= holds(partition, rank, tile) && holds(partition, other, tile);
        }
        assert_int_equal(listed[other], other != rank && share);
    }
}

static void domains_follow_their_definition(void **state) {
    (void)state;
    static Partition partition;
    for (int trial = 0; trial < 300; trial++) {
        partition_at_random(&partition);
        for (int rank = 0; rank < partition.ranks; rank++) {
            Domain domain;
            domain_create(&domain, &partition.graph, partition.owner, rank, partition.ranks);
            check_numbering(&partition, rank, &domain);
            check_holders(&partition, rank, &domain);
            check_peers(&partition, rank, &domain);
            domain_free(&domain);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(domains_follow_their_definition)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
