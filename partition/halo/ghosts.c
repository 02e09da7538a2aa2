#include "partition/halo/ghosts.h"

#include "partition/comm/comm.h"
#include "partition/comm/redistribute.h"
#include "partition/halo/halo_data.h"

extern const Kernel KERNEL_COLLECT, KERNEL_ADD_UP;

static bool is_remote(const Ghosts *ghosts, Place place) {
    return place.tile != NO_TILE &&
           ghosts->domain->owner[place.tile] != comm_rank(ghosts->domain->comm);
}

void ghosts_want(Ghosts *ghosts, Place in_site) {
    if (is_remote(ghosts, in_site)) {
        LIST_PUSH(ghosts->wants, (Want){ghosts->domain->owner[in_site.tile], in_site});
    }
}

static int compare_wants(const void *left, const void *right) {
    const Want *a = left;
    const Want *b = right;
    if (a->owner != b->owner) {
        return a->owner - b->owner;
    }
    return a->place.tile != b->place.tile ? a->place.tile - b->place.tile
                                          : a->place.cell - b->place.cell;
}

static void sort_wants(WantList *wants) {
    LIST_RESERVE(*wants, 1);
    qsort(wants->items, wants->count, sizeof *wants->items, compare_wants);
    size_t kept = 0;
    for (size_t w = 0; w < wants->count; w++) {
        if (kept == 0 || compare_wants(wants->items + w, wants->items + kept - 1) != 0) {
            wants->items[kept++] = wants->items[w];
        }
    }
    wants->count = kept;
}

// Tells each owner what is wanted of it. Counts both ways by rank, and stores the places owed.
static void send_wants(Ghosts *ghosts, int *wanted, int *owed) {
    Want *asked = NEW(Want, ghosts->wants.count);
    for (size_t w = 0; w < ghosts->wants.count; w++) {
        wanted[ghosts->wants.items[w].owner]++;
        asked[w] = (Want){comm_rank(ghosts->domain->comm), ghosts->wants.items[w].place};
    }
    size_t count = 0;
    Want *received = redistribute(ghosts->domain->comm, asked, sizeof *asked, wanted, &count);
    buffer_reserve(ghosts->backend, &ghosts->owed_places, count * sizeof(Place), 0);
    Place *places = buffer_staging(ghosts->backend, &ghosts->owed_places);
    for (size_t w = 0; w < count; w++) {
        owed[received[w].owner]++;
        places[w] = (Place){ghosts->domain->local[received[w].place.tile], received[w].place.cell};
    }
    buffer_upload(ghosts->backend, &ghosts->owed_places, count * sizeof(Place));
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
    sort_wants(&ghosts->wants);
    int *wanted = NEW(int, comm_size(comm));
    int *owed = NEW(int, comm_size(comm));
    send_wants(ghosts, wanted, owed);
    for (int rank = 0; rank < comm_size(comm); rank++) {
        if (wanted[rank] > 0 || owed[rank] > 0) {
            LIST_PUSH(ghosts->ranks, rank);
        }
    }
    ghosts->peers = peers_create(comm, ghosts->ranks.items, (int32_t)ghosts->ranks.count);
    count_side(ghosts, wanted, &ghosts->wanted);
    count_side(ghosts, owed, &ghosts->owed);
    free(owed);
    free(wanted);
}

Place ghosts_find(const Ghosts *ghosts, Place in_site) {
    if (!is_remote(ghosts, in_site)) {
        return (Place){in_site.tile == NO_TILE ? NO_TILE : ghosts->domain->local[in_site.tile],
                       in_site.cell};
    }
    Want want = {ghosts->domain->owner[in_site.tile], in_site};
    const Want *found =
        bsearch(&want, ghosts->wants.items, ghosts->wants.count, sizeof want, compare_wants);
    return (Place){GHOST, (int32_t)(found - ghosts->wants.items)};
}

void ghosts_free(Ghosts *ghosts) {
    buffer_free(ghosts->backend, &ghosts->wanted.box);
    buffer_free(ghosts->backend, &ghosts->owed.box);
    buffer_free(ghosts->backend, &ghosts->owed_places);
    peers_free(ghosts->peers);
    free(ghosts->wanted.start);
    free(ghosts->owed.start);
    free(ghosts->ranks.items);
    free(ghosts->wants.items);
    *ghosts = (Ghosts){0};
}

// Returns the bytes of one cell.
static size_t make_room(Ghosts *ghosts, Grid grid) {
    size_t bytes = grid.words * sizeof(int32_t);
    buffer_reserve(ghosts->backend, &ghosts->wanted.box, ghosts->wanted.count * bytes, 0);
    buffer_reserve(ghosts->backend, &ghosts->owed.box, ghosts->owed.count * bytes, 0);
    return bytes;
}

// MPI knows nothing of the backend's queue, so this waits for it first.
static void swap(Ghosts *ghosts, GhostSide *from, GhostSide *to, size_t bytes) {
    Backend *backend = ghosts->backend;
    backend->calls->wait(backend);
    bool direct = comm_reaches_devices() && !backend_failed(backend);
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

static void launch_over_owed(Ghosts *ghosts, const Kernel *kernel, Grid grid) {
    Transfer transfer = {grid, (const Place *)ghosts->owed_places.memory,
                         (int32_t *)ghosts->owed.box.memory};
    LAUNCH(ghosts->backend, kernel, &transfer, part_of_rows(ghosts->owed.count, grid.words));
}

const int32_t *ghosts_fetch(Ghosts *ghosts, Grid grid) {
    if (ghosts->ranks.count > 0) {
        size_t bytes = make_room(ghosts, grid);
        launch_over_owed(ghosts, &KERNEL_COLLECT, grid);
        swap(ghosts, &ghosts->owed, &ghosts->wanted, bytes);
    }
    return (const int32_t *)ghosts->wanted.box.memory;
}

void ghosts_return(Ghosts *ghosts, Grid grid, const void *sums) {
    if (ghosts->ranks.count > 0) {
        size_t bytes = make_room(ghosts, grid);
        ghosts->backend->calls->copy(ghosts->backend, ghosts->wanted.box.memory, sums,
                                     ghosts->wanted.count * bytes, COPY_WITHIN);
        swap(ghosts, &ghosts->wanted, &ghosts->owed, bytes);
        launch_over_owed(ghosts, &KERNEL_ADD_UP, grid);
    }
}
