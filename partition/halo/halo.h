// Sends records in host memory to the other ranks that hold a tile. An exchange is one message to
// each peer.
#pragma once

#include <stddef.h>

#include "partition/balance/domain.h"

typedef struct Halo Halo;
// `tile` is the receiver's number for it.
typedef void HaloReceiver(void *context, int32_t tile, const void *record);

// A record is a whole number of four-byte words.
Halo *halo_create(const Domain *domain, size_t record_size);
void halo_free(Halo *halo);

void halo_queue(Halo *halo, int32_t tile, const void *record);
// Sends the queued records, and hands over those that the peers queued. Every rank must call it.
void halo_exchange(Halo *halo, HaloReceiver *receive, void *context);
