// A directory whose run is to go on.
#pragma once

#include "io/checkpoint/reader.h"
#include "partition/comm/comm.h"

typedef struct {
    int lock;       // on rank 0, as from directory_hold; else -1
    bool has_ended; // the result is whole, and there is no checkpoint or scenario
    Checkpoint checkpoint;
    Scenario *scenario;
} Resumption;

// Collective. Keeps other runs out, reads the checkpoint and loads its scenario. It needs
// resumption_free in any case.
bool resumption_open(const Comm *comm, Resumption *resumption, const char *directory, Error *error);
void resumption_free(Resumption *resumption);
