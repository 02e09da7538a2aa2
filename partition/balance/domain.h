// The tiles that this rank holds, and the ranks that hold them too.
#pragma once

#include "partition/balance/tile_graph.h"
#include "partition/comm/comm.h"

typedef struct {
    const Comm *comm;
    int32_t border; // own tiles from which a person can reach one that a peer holds; the very first
    int32_t own;    // tiles that it owns; they come first
    int32_t count;  // with the halo: every tile adjacent to one of its own
    int32_t site_tiles; // in the whole graph
    int32_t *owner;     // the rank of each of those
    int32_t *global;    // a held tile's number in the graph
    int32_t *local;     // the inverse of `global`; -1 for a tile that is not held

    // The peers are the ranks that own a tile within two steps of one of this rank's. They include
    // every rank that must hear of a person who walks into the halo, so one message serves for both
    // migration and the halo.
    int32_t peer_count;
    int *peers;
    int32_t *holder_start; // count + 1 offsets into `holders`
    int32_t *holders;      // for each held tile, the peers that hold it too
} Domain;

// The caller sets `comm`.
void domain_create(Domain *domain, const TileGraph *graph, const int32_t *owner, int rank,
                   int ranks);
void domain_free(Domain *domain);
