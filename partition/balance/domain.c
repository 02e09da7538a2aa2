#include "partition/balance/domain.h"

#include <assert.h>
#include <string.h>

#include "core/base/memory.h"

// Marks in `Domain.local`, until the tiles have their numbers. An own tile is at the edge if it is
// next to another rank's, and near the edge if it is next to such a one.
enum { NOT_HELD = -1, AT_EDGE = -2, NEAR_EDGE = -3, INNER = -4, IN_HALO = -5 };

static int32_t *mark_tiles(const TileGraph *graph, const int32_t *owner, int rank) {
    int32_t *marks = NEW(int32_t, graph->count);
    for (int32_t tile = 0; tile < graph->count; tile++) {
        marks[tile] = owner[tile] == rank ? INNER : NOT_HELD;
    }
    TileList around = {0};
    for (int32_t tile = 0; tile < graph->count; tile++) {
        if (owner[tile] != rank) {
            continue;
        }
        tile_graph_adjacent(graph, tile, &around);
        for (size_t a = 0; a < around.count; a++) {
            if (owner[around.items[a]] != rank) {
                marks[around.items[a]] = IN_HALO;
                marks[tile] = AT_EDGE;
            }
        }
        for (size_t a = 0; a < around.count && marks[tile] == AT_EDGE; a++) {
            if (marks[around.items[a]] == INNER) {
                marks[around.items[a]] = NEAR_EDGE;
            }
        }
    }
    free(around.items);
    return marks;
}

// Numbers the tiles that have either mark. Returns how many are held now.
static int32_t hold_marked(Domain *domain, int32_t mark, int32_t other_mark, TileList *held) {
    for (int32_t tile = 0; tile < domain->site_tiles; tile++) {
        if (domain->local[tile] == mark || domain->local[tile] == other_mark) {
            domain->local[tile] = (int32_t)LIST_PUSH(*held, tile);
        }
    }
    return (int32_t)held->count;
}

static void number_tiles(Domain *domain, const TileGraph *graph, const int32_t *owner, int rank) {
    TileList held = {0};
    LIST_RESERVE(held, 1);
    domain->local = mark_tiles(graph, owner, rank);
    domain->border = hold_marked(domain, AT_EDGE, NEAR_EDGE, &held);
    domain->own = hold_marked(domain, INNER, INNER, &held);
    domain->count = hold_marked(domain, IN_HALO, IN_HALO, &held);
    domain->global = held.items;
}

static int32_t peer_number(Domain *domain, int rank) {
    for (int32_t peer = 0; peer < domain->peer_count; peer++) {
        if (domain->peers[peer] == rank) {
            return peer;
        }
    }
    domain->peers[domain->peer_count] = rank;
    return domain->peer_count++;
}

static void find_holders(Domain *domain, const TileGraph *graph, const int32_t *owner, int rank,
                         int ranks) {
    LIST(int32_t) holders = {0};
    TileList around = {0};
    int32_t *listed_until = NEW(int32_t, ranks); // one past the last tile that lists the rank
    domain->peers = NEW(int, ranks);
    domain->holder_start = NEW(int32_t, domain->count + 1);
    for (int32_t held = 0; held < domain->count; held++) {
        tile_graph_adjacent(graph, domain->global[held], &around);
        LIST_PUSH(around, domain->global[held]);
        for (size_t a = 0; a < around.count; a++) {
            int holder = owner[around.items[a]];
            if (holder != rank && listed_until[holder] <= held) {
                listed_until[holder] = held + 1;
                LIST_PUSH(holders, peer_number(domain, holder));
            }
        }
        domain->holder_start[held + 1] = (int32_t)holders.count;
    }
    domain->holders = holders.items;
    free(around.items);
    free(listed_until);
}

void domain_create(Domain *domain, const TileGraph *graph, const int32_t *owner, int rank,
                   int ranks) {
    assert(rank >= 0 && rank < ranks);
    *domain = (Domain){.site_tiles = graph->count,
                       .owner = memory_copy(owner, graph->count, sizeof *owner)};
    number_tiles(domain, graph, owner, rank);
    find_holders(domain, graph, owner, rank, ranks);
}

void domain_free(Domain *domain) {
    free(domain->owner);
    free(domain->global);
    free(domain->local);
    free(domain->peers);
    free(domain->holder_start);
    free(domain->holders);
}
