#include "partition/halo/ghosts.h"

#include "partition/comm/comm.h"
#include "partition/comm/redistribute.h"
#include "partition/halo/halo_data.h"

extern const Kernel KERNEL_COLLECT, KERNEL_ADD_UP;

static bool is_remote(const Ghosts *ghosts, GridCell place) {
    return place.tile != NO_TILE &&
           ghosts->domain->owner[place.tile] != comm_rank(ghosts->domain->comm);
}

void ghosts_request(Ghosts *ghosts, GridCell in_site) {
    if (is_remote(ghosts, in_site)) {
        LIST_PUSH(ghosts->requests, (GhostRequest){ghosts->domain->owner[in_site.tile], in_site});
    }
}

static int compare_requests(const void *left, const void *right) {
    const GhostRequest *a = left;
    const GhostRequest *b = right;
    if (a->owner != b->owner) {
        return a->owner - b->owner;
    }
    return a->place.tile != b->place.tile ? a->place.tile - b->place.tile
                                          : a->place.cell - b->place.cell;
}

static void sort_requests(RequestList *requests) {
    LIST_RESERVE(*requests, 1);
    qsort(requests->items, requests->count, sizeof *requests->items, compare_requests);
    size_t kept = 0;
    for (size_t w = 0; w < requests->count; w++) {
        if (kept == 0 || compare_requests(requests->items + w, requests->items + kept - 1) != 0) {
            requests->items[kept++] = requests->items[w];
        }
    }
    requests->count = kept;
}

// Tells each owner which cells are requested from it. Counts both directions by rank, and stores
// the cells that this rank must send.
static void send_requests(Ghosts *ghosts, int *incoming, int *outgoing) {
    GhostRequest *asked = NEW(GhostRequest, ghosts->requests.count);
    for (size_t w = 0; w < ghosts->requests.count; w++) {
        incoming[ghosts->requests.items[w].owner]++;
        asked[w] = (GhostRequest){comm_rank(ghosts->domain->comm), ghosts->requests.items[w].place};
    }
    size_t count = 0;
    GhostRequest *received =
        redistribute(ghosts->domain->comm, asked, sizeof *asked, incoming, &count);
    buffer_reserve(ghosts->backend, &ghosts->outgoing_cells, count * sizeof(GridCell), 0);
    GridCell *places = buffer_staging(ghosts->backend, &ghosts->outgoing_cells);
    for (size_t w = 0; w < count; w++) {
        outgoing[received[w].owner]++;
        places[w] =
            (GridCell){ghosts->domain->local[received[w].place.tile], received[w].place.cell};
    }
    buffer_upload(ghosts->backend, &ghosts->outgoing_cells, count * sizeof(GridCell));
    free(received);
    free(asked);
}

static void count_side(const Ghosts *ghosts, const int *by_rank, GhostSide *side) {
    side->start = NEW(int32_t, ghosts->ranks.count + 1);
    for (size_t peer = 0; peer < ghosts->ranks.count; peer++) {
        side->count += by_rank[ghosts->ranks.items[peer]];
        side->start[peer + 1] = side->count;
    }
}

void ghosts_connect(Ghosts *ghosts) {
    const Comm *comm = ghosts->domain->comm;
    sort_requests(&ghosts->requests);
    int *incoming = NEW(int, comm_size(comm));
    int *outgoing = NEW(int, comm_size(comm));
    send_requests(ghosts, incoming, outgoing);
    for (int rank = 0; rank < comm_size(comm); rank++) {
        if (incoming[rank] > 0 || outgoing[rank] > 0) {
            LIST_PUSH(ghosts->ranks, rank);
        }
    }
    ghosts->peers = peers_create(comm, ghosts->ranks.items, (int32_t)ghosts->ranks.count);
    count_side(ghosts, incoming, &ghosts->incoming);
    count_side(ghosts, outgoing, &ghosts->outgoing);
    free(outgoing);
    free(incoming);
}

GridCell ghosts_find(const Ghosts *ghosts, GridCell in_site) {
    if (!is_remote(ghosts, in_site)) {
        return (GridCell){in_site.tile == NO_TILE ? NO_TILE : ghosts->domain->local[in_site.tile],
                          in_site.cell};
    }
    GhostRequest request = {ghosts->domain->owner[in_site.tile], in_site};
    const GhostRequest *found = bsearch(&request, ghosts->requests.items, ghosts->requests.count,
                                        sizeof request, compare_requests);
    assert(found); // the cell must have been requested
    return (GridCell){GHOST, (int32_t)(found - ghosts->requests.items)};
}

void ghosts_free(Ghosts *ghosts) {
    buffer_free(ghosts->backend, &ghosts->incoming.box);
    buffer_free(ghosts->backend, &ghosts->outgoing.box);
    buffer_free(ghosts->backend, &ghosts->outgoing_cells);
    peers_free(ghosts->peers);
    free(ghosts->incoming.start);
    free(ghosts->outgoing.start);
    free(ghosts->ranks.items);
    free(ghosts->requests.items);
    *ghosts = (Ghosts){0};
}

// Returns the bytes of one cell.
static size_t make_room(Ghosts *ghosts, Grid grid) {
    size_t bytes = grid.words * sizeof(int32_t);
    buffer_reserve(ghosts->backend, &ghosts->incoming.box, ghosts->incoming.count * bytes, 0);
    buffer_reserve(ghosts->backend, &ghosts->outgoing.box, ghosts->outgoing.count * bytes, 0);
    return bytes;
}

// MPI knows nothing of the backend's queue, so this waits for it first.
static void swap(Ghosts *ghosts, GhostSide *from, GhostSide *to, size_t bytes) {
    Backend *backend = ghosts->backend;
    backend->calls->wait(backend);
    bool direct = comm_reaches_devices(ghosts->domain->comm) && !backend_failed(backend);
    const char *words =
        direct ? from->box.memory : buffer_fetch(backend, &from->box, 0, from->count * bytes);
    for (int32_t peer = 0; peer < (int32_t)ghosts->ranks.count; peer++) {
        peers_send(ghosts->peers, peer, words + from->start[peer] * bytes,
                   (from->start[peer + 1] - from->start[peer]) * bytes);
    }
    peers_await(ghosts->peers);
    peers_receive(ghosts->peers, direct ? to->box.memory : buffer_staging(backend, &to->box));
    if (!direct) {
        buffer_upload(backend, &to->box, to->count * bytes);
    }
}

static void launch_over_outgoing(Ghosts *ghosts, const Kernel *kernel, Grid grid) {
    Transfer transfer = {grid, (const GridCell *)ghosts->outgoing_cells.memory,
                         (int32_t *)ghosts->outgoing.box.memory};
    LAUNCH(ghosts->backend, kernel, &transfer, part_of_rows(ghosts->outgoing.count, grid.words));
}

const int32_t *ghosts_fetch(Ghosts *ghosts, Grid grid) {
    if (ghosts->ranks.count > 0) {
        size_t bytes = make_room(ghosts, grid);
        launch_over_outgoing(ghosts, &KERNEL_COLLECT, grid);
        swap(ghosts, &ghosts->outgoing, &ghosts->incoming, bytes);
    }
    return (const int32_t *)ghosts->incoming.box.memory;
}

void ghosts_add_to_owners(Ghosts *ghosts, Grid grid, const void *sums) {
    if (ghosts->ranks.count > 0) {
        size_t bytes = make_room(ghosts, grid);
        ghosts->backend->calls->copy(ghosts->backend, ghosts->incoming.box.memory, sums,
                                     ghosts->incoming.count * bytes, COPY_WITHIN);
        swap(ghosts, &ghosts->incoming, &ghosts->outgoing, bytes);
        launch_over_outgoing(ghosts, &KERNEL_ADD_UP, grid);
    }
}
