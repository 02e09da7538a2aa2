// What lookahead rebuilds at each refresh: the clusters and the pyramid of future densities, for
// this rank's tiles and those within reach. People beyond the halo cross ranks only in these forms.
#pragma once

#include "core/backend/crowd.h"
#include "core/backend/device_arena.h"
#include "models/lookahead/lookahead_data.h"
#include "partition/halo/ghosts.h"
#include "site/site.h"

typedef struct {
    DeviceArena arena;
    Ghosts ghosts; // a tile each
    Lookahead lookahead;
    int64_t steps; // between two refreshes; 0 if there are no levels
    bool shares_clusters, shares_pyramids;
    const int32_t *empty_pyramids; // by record
} LookaheadGrids;

// Both are collective.
void lookahead_grids_create(LookaheadGrids *grids, Backend *backend, const Site *site);
// This also sets `lookahead.due`.
void lookahead_grids_update(LookaheadGrids *grids, const KernelContext *context,
                            const Crowd *crowd);
void lookahead_grids_free(LookaheadGrids *grids);
// Estimates the memory for one tile.
int64_t lookahead_grids_tile_bytes(const Scenario *scenario);
