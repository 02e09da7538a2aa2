#include "partition/halo/halo.h"

#include <assert.h>
#include <string.h>

#include "core/base/memory.h"
#include "partition/comm/peers.h"

// Each entry is a tile's number in the graph, and then the record.
typedef LIST(int32_t) Message;

struct Halo {
    const Domain *domain;
    size_t entry_words;
    Message *outgoing; // one for each peer
    Message incoming;
    Peers *peers;
};

Halo *halo_create(const Domain *domain, size_t record_size) {
    assert(record_size % sizeof(int32_t) == 0);
    Halo *halo = NEW(Halo, 1);
    halo->domain = domain;
    halo->entry_words = 1 + record_size / sizeof(int32_t);
    halo->outgoing = NEW(Message, domain->peer_count);
    halo->peers = peers_create(domain->comm, domain->peers, domain->peer_count);
    return halo;
}

void halo_free(Halo *halo) {
    if (!halo) {
        return;
    }
    for (int32_t peer = 0; peer < halo->domain->peer_count; peer++) {
        free(halo->outgoing[peer].items);
    }
    free(halo->outgoing);
    free(halo->incoming.items);
    peers_free(halo->peers);
    free(halo);
}

void halo_queue(Halo *halo, int32_t tile, const void *record) {
    const Domain *domain = halo->domain;
    for (int32_t h = domain->holder_start[tile]; h < domain->holder_start[tile + 1]; h++) {
        Message *message = halo->outgoing + domain->holders[h];
        LIST_RESERVE(*message, message->count + halo->entry_words);
        int32_t *entry = message->items + message->count;
        entry[0] = domain->global[tile];
        memcpy(entry + 1, record, (halo->entry_words - 1) * sizeof *entry);
        message->count += halo->entry_words;
    }
}

void halo_exchange(Halo *halo, HaloReceiver *receive, void *context) {
    for (int32_t peer = 0; peer < halo->domain->peer_count; peer++) {
        Message *message = halo->outgoing + peer;
        peers_send(halo->peers, peer, message->items, message->count * sizeof(int32_t));
        message->count = 0;
    }
    size_t words = peers_await(halo->peers) / sizeof(int32_t);
    int32_t *entries = LIST_RESERVE(halo->incoming, words);
    peers_receive(halo->peers, entries);
    for (size_t at = 0; at < words; at += halo->entry_words) {
        receive(context, halo->domain->local[entries[at]], entries + at + 1);
    }
}
