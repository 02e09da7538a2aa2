// Copies of other ranks' grid cells, on a backend. Who wants which cell is settled once, so an
// exchange is one message of bare words to each rank concerned.
#pragma once

#include "core/backend/buffer.h"
#include "core/base/memory.h"
#include "partition/balance/domain.h"
#include "partition/comm/peers.h"

// A cell of a tile, which goes by its number in the whole site.
typedef struct {
    int32_t owner;
    Place place;
} Want;
typedef LIST(Want) WantList;

// The cells that go one way.
typedef struct {
    int32_t *start; // by peer, and the count at the end
    int32_t count;
    Buffer box;
} GhostSide;

typedef struct {
    Backend *backend;
    const Domain *domain;
    WantList wants; // in the order of the ghosts
    LIST(int) ranks;
    Peers *peers;
    GhostSide wanted, owed;
    Buffer owed_places;
} Ghosts;

// Passes over a tile that the rank owns, and NO_TILE.
void ghosts_want(Ghosts *ghosts, Place in_site);
// Collective, once all is wanted. Needs `backend` and `domain`.
void ghosts_connect(Ghosts *ghosts);
// Where a kernel finds a cell of the site: in an own tile, or as a ghost.
Place ghosts_find(const Ghosts *ghosts, Place in_site);
void ghosts_free(Ghosts *ghosts);

// Both are collective. This returns the ghosts' words, in the backend's memory.
const int32_t *ghosts_fetch(Ghosts *ghosts, Grid grid);
// Adds whole numbers, laid out as the ghosts' words, to their owners' cells.
void ghosts_return(Ghosts *ghosts, Grid grid, const void *sums);
