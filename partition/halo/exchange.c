#include "partition/halo/exchange.h"

#include "partition/comm/comm.h"

#include <assert.h>

extern const Kernel KERNEL_PACK, KERNEL_UNPACK, KERNEL_PACK_TRIALS, KERNEL_UNPACK_TRIALS;

static const int32_t *share(Backend *backend, int32_t *array, int32_t count) {
    return backend_share(backend, array, count * sizeof *array);
}

static size_t row_bytes(const Exchange *exchange) {
    return exchange->pack.row_words * sizeof(uint32_t);
}

static const int32_t *upload_owner_peers(Exchange *exchange) {
    const Domain *domain = exchange->domain;
    size_t bytes = domain->count * sizeof(int32_t);
    int32_t *owner_peer = buffer_stage(exchange->backend, &exchange->owner_peer, bytes);
    for (int32_t tile = 0; tile < domain->count; tile++) {
        owner_peer[tile] = -1;
        for (int32_t h = domain->holder_start[tile]; h < domain->holder_start[tile + 1]; h++) {
            if (domain->peers[domain->holders[h]] == domain->owner[domain->global[tile]]) {
                owner_peer[tile] = domain->holders[h];
            }
        }
        assert((owner_peer[tile] < 0) == (tile < domain->own));
    }
    return buffer_upload(exchange->backend, &exchange->owner_peer, bytes);
}

void exchange_create(Exchange *exchange, const Crowd *crowd, const Domain *domain) {
    Backend *backend = crowd->backend;
    *exchange = (Exchange){.backend = backend,
                           .domain = domain,
                           .peers = peers_create(domain->comm, domain->peers, domain->peer_count),
                           .direct = comm_reaches_devices(domain->comm)};
    exchange->pack = (HaloPack){
        .holder_start = share(backend, domain->holder_start, domain->count + 1),
        .holders = share(backend, domain->holders, domain->holder_start[domain->count]),
        .global = share(backend, domain->global, domain->count),
        .local = share(backend, domain->local, domain->site_tiles),
        .owner_peer = upload_owner_peers(exchange),
        .own_tiles = domain->own,
        .row_words = crowd->fields.halo_count,
    };
    buffer_reserve(backend, &exchange->rows_taken, domain->peer_count * sizeof(int64_t), 0);
    buffer_reserve(backend, &exchange->outbox, 0, 0);
}

void exchange_free(Exchange *exchange) {
    Backend *backend = exchange->backend;
    if (!backend) {
        return;
    }
    backend_unshare(backend, exchange->pack.holder_start);
    backend_unshare(backend, exchange->pack.holders);
    backend_unshare(backend, exchange->pack.global);
    backend_unshare(backend, exchange->pack.local);
    buffer_free(backend, &exchange->owner_peer);
    buffer_free(backend, &exchange->outbox);
    buffer_free(backend, &exchange->rows_taken);
    buffer_free(backend, &exchange->inbox);
    peers_free(exchange->peers);
    *exchange = (Exchange){0};
}

static void launch(Exchange *exchange, const Kernel *kernel, const Crowd *crowd, Span people) {
    PackArguments arguments = {exchange->pack, crowd->people, crowd->fields, crowd->bin_start,
                               exchange->trials};
    arguments.pack.outbox = (uint32_t *)exchange->outbox.memory;
    arguments.pack.rows_taken = (int64_t *)exchange->rows_taken.memory;
    arguments.pack.inbox = (const uint32_t *)exchange->inbox.memory;
    LAUNCH(exchange->backend, kernel, &arguments, part_of_people(people));
}

// Returns how many rows go to each peer. If they do not fit, makes room and packs again.
static const int64_t *fill_outbox(Exchange *exchange, const Crowd *crowd, int32_t count) {
    Backend *backend = exchange->backend;
    size_t peers = exchange->domain->peer_count;
    for (;;) {
        backend->calls->clear(backend, exchange->rows_taken.memory, peers * sizeof(int64_t));
        launch(exchange, exchange->trials ? &KERNEL_PACK_TRIALS : &KERNEL_PACK, crowd,
               (Span){0, count});
        const int64_t *rows_taken =
            buffer_fetch(backend, &exchange->rows_taken, 0, peers * sizeof(int64_t));
        int64_t most = 0;
        for (size_t peer = 0; peer < peers; peer++) {
            most = rows_taken[peer] > most ? rows_taken[peer] : most;
        }
        if (most <= exchange->pack.capacity) {
            return rows_taken;
        }
        buffer_reserve(backend, &exchange->outbox, peers * most * row_bytes(exchange), 0);
        exchange->pack.capacity =
            (int32_t)(exchange->outbox.capacity / (peers * row_bytes(exchange)));
    }
}

static bool is_direct(const Exchange *exchange) {
    return exchange->direct && !backend_failed(exchange->backend);
}

// MPI knows nothing of the backend's queue, but fetching the counts has waited for the packing.
void exchange_send(Exchange *exchange, const Crowd *crowd, int32_t count) {
    assert(count <= crowd->count.own);
    if (exchange->domain->peer_count == 0) {
        return;
    }
    const int64_t *rows_taken = fill_outbox(exchange, crowd, count);
    for (int32_t peer = 0; peer < exchange->domain->peer_count; peer++) {
        size_t offset = (size_t)peer * exchange->pack.capacity * row_bytes(exchange);
        size_t bytes = rows_taken[peer] * row_bytes(exchange);
        const void *people =
            is_direct(exchange) ? exchange->outbox.memory + offset
                                : buffer_fetch(exchange->backend, &exchange->outbox, offset, bytes);
        peers_send(exchange->peers, peer, people, backend_failed(exchange->backend) ? 0 : bytes);
    }
}

// The last packing has waited for the unpacking before it, so the inbox is free.
void exchange_receive(Exchange *exchange) {
    if (exchange->domain->peer_count == 0) {
        return;
    }
    size_t bytes = peers_await(exchange->peers);
    buffer_reserve(exchange->backend, &exchange->inbox, bytes, 0);
    if (is_direct(exchange)) {
        peers_receive(exchange->peers, exchange->inbox.memory);
    } else {
        peers_receive(exchange->peers, buffer_staging(exchange->backend, &exchange->inbox));
        buffer_upload(exchange->backend, &exchange->inbox, bytes);
    }
    exchange->received = (int32_t)(bytes / row_bytes(exchange));
}

void exchange_unpack(Exchange *exchange, Crowd *crowd) {
    Span received = {crowd->count.own, exchange->received};
    crowd->count.all = received.first;
    crowd_reserve(crowd, received.first + received.count);
    exchange->pack.first_received = received.first;
    launch(exchange, &KERNEL_UNPACK, crowd, received);
    crowd->count.all += received.count;
}

void exchange_and_sort(Exchange *exchange, Crowd *crowd) {
    crowd->count.own = crowd->count.all;
    exchange_send(exchange, crowd, crowd->count.own);
    exchange_receive(exchange);
    exchange_unpack(exchange, crowd);
    crowd_sort(crowd);
}

void exchange_trials(Exchange *exchange, const Crowd *crowd, Quad *trials) {
    exchange->trials = trials;
    exchange->pack.row_words = TRIAL_WORDS;
    exchange_send(exchange, crowd, crowd->count.border);
    exchange_receive(exchange);
    launch(exchange, &KERNEL_UNPACK_TRIALS, crowd, (Span){0, exchange->received});
}
