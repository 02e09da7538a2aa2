// Copies of other ranks' grid cells, on a backend. Which rank needs which cell is settled once, so
// an exchange is one message of bare words to each rank concerned.
#pragma once

#include "core/backend/buffer.h"
#include "core/base/memory.h"
#include "partition/balance/domain.h"
#include "partition/comm/peers.h"

// A cell of another rank. Its tile goes by its number in the whole site.
typedef struct {
    int32_t owner;
    GridCell place;
} GhostRequest;
typedef LIST(GhostRequest) RequestList;

// The cells that are sent, or those that are received.
typedef struct {
    int32_t *start; // by peer, and the count at the end
    int32_t count;
    Buffer box;
} GhostSide;

typedef struct {
    Backend *backend;
    const Domain *domain;
    RequestList requests; // in the order of the ghosts
    LIST(int) ranks;
    Peers *peers;
    GhostSide incoming, outgoing;
    Buffer outgoing_cells;
} Ghosts;

// Asks for a ghost of a cell. It ignores a tile that the rank owns, and NO_TILE.
void ghosts_request(Ghosts *ghosts, GridCell in_site);
// Collective, after the last request. `backend` and `domain` must be set.
void ghosts_connect(Ghosts *ghosts);
// Returns where a kernel finds a cell of the site: in an own tile, or as a ghost.
GridCell ghosts_find(const Ghosts *ghosts, GridCell in_site);
void ghosts_free(Ghosts *ghosts);

// Both are collective. This returns the ghosts' words, in the backend's memory.
const int32_t *ghosts_fetch(Ghosts *ghosts, Grid grid);
// Adds integers, which are laid out as the ghosts' words, to their owners' cells.
void ghosts_add_to_owners(Ghosts *ghosts, Grid grid, const void *sums);
