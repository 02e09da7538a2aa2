// One message to each of a rank's peers and one back, in three calls so that work can go between.
// The memory may be a GPU's where comm_reaches_devices() says so.
#pragma once

#include "partition/comm/comm.h"
#include <stddef.h>
#include <stdint.h>

typedef struct Peers Peers;

// `ranks` must outlive it. A rank is a peer of each of its peers.
Peers *peers_create(const Comm *comm, const int *ranks, int32_t count);
void peers_free(Peers *peers);

// The data is whole four-byte words, and must stay as it is until peers_receive has returned.
void peers_send(Peers *peers, int32_t peer, const void *data, size_t bytes);
// Waits to hear from every peer, and returns how many bytes they send in all.
size_t peers_await(Peers *peers);
// Stores their messages one after another.
void peers_receive(Peers *peers, void *data);
