#include "partition/comm/peers.h"

#include <assert.h>
#include <mpi.h>

#include "core/base/memory.h"
#include "partition/comm/comm_counts.h"
#include "partition/comm/handle.h"

enum { PEER_TAG = 1 };

struct Peers {
    const Comm *comm;
    const int *ranks;
    int32_t count;
    int *words;            // that each peer sends
    MPI_Request *requests; // the sends, then the receives
    MPI_Status *statuses;  // unread; GCC takes MPICH's MPI_STATUSES_IGNORE for an overflow
};

Peers *peers_create(const Comm *comm, const int *ranks, int32_t count) {
    Peers *peers = NEW(Peers, 1);
    *peers = (Peers){comm,
                     ranks,
                     count,
                     NEW(int, count),
                     NEW(MPI_Request, 2 * count),
                     NEW(MPI_Status, 2 * count)};
    return peers;
}

void peers_free(Peers *peers) {
    if (peers) {
        free(peers->words);
        free(peers->requests);
        free(peers->statuses);
        free(peers);
    }
}

void peers_send(Peers *peers, int32_t peer, const void *data, size_t bytes) {
    assert(peer >= 0 && peer < peers->count && bytes % sizeof(int32_t) == 0);
    count_message(bytes);
    MPI_Isend(data, (int)(bytes / sizeof(int32_t)), MPI_INT32_T, peers->ranks[peer], PEER_TAG,
              comm_handle(peers->comm), peers->requests + peer);
}

size_t peers_await(Peers *peers) {
    size_t bytes = 0;
    for (int32_t peer = 0; peer < peers->count; peer++) {
        MPI_Status status;
        MPI_Probe(peers->ranks[peer], PEER_TAG, comm_handle(peers->comm), &status);
        MPI_Get_count(&status, MPI_INT32_T, peers->words + peer);
        bytes += peers->words[peer] * sizeof(int32_t);
    }
    return bytes;
}

void peers_receive(Peers *peers, void *data) {
    int32_t count = peers->count;
    int32_t *next = data;
    for (int32_t peer = 0; peer < count; peer++) {
        MPI_Irecv(next, peers->words[peer], MPI_INT32_T, peers->ranks[peer], PEER_TAG,
                  comm_handle(peers->comm), peers->requests + count + peer);
        next += peers->words[peer];
    }
    if (count > 0) {
        MPI_Waitall(2 * count, peers->requests, peers->statuses);
    }
}
