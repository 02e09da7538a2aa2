// Migration and the halo of people, in one message to each peer.
//
// Each of a rank's own people goes to every other rank that holds the tile they are now in. After
// the next sort, whoever owns that tile owns them. That rank gets all of their fields, and the
// others get only those that neighbours read.
#pragma once

#include "core/backend/crowd.h"
#include "partition/balance/domain.h"
#include "partition/comm/peers.h"
#include "partition/halo/halo_data.h"

typedef struct {
    Backend *backend;
    const Domain *domain;
    Peers *peers;
    bool direct; // MPI reads and writes the backend's memory itself
    HaloPack pack;
    Buffer owner_peer, outbox, rows_taken, inbox;
    int32_t received; // rows
    Quad *trials;     // NULL unless it exchanges trial velocities
} Exchange;

void exchange_create(Exchange *exchange, const Crowd *crowd, const Domain *domain);
void exchange_free(Exchange *exchange);

// Every rank calls these three in turn. Only the first `count` people can be in a peer's tile.
void exchange_send(Exchange *exchange, const Crowd *crowd, int32_t count);
void exchange_receive(Exchange *exchange);
// Replaces the old halo with those received.
void exchange_unpack(Exchange *exchange, Crowd *crowd);

// Calls all three and sorts. The crowd must hold only own people, in any order.
void exchange_and_sort(Exchange *exchange, Crowd *crowd);

// Collective. Fills in the halo's trial velocities. Needs an exchange that serves nothing else.
void exchange_trials(Exchange *exchange, const Crowd *crowd, Quad *trials);
