// Writes a checkpoint. Each rank writes its own blocks into one draft, which takes the checkpoint's
// name only when all of it is on disk.
#pragma once

#include "io/checkpoint/layout.h"
#include "io/checkpoint/origin.h"
#include "io/results/file.h"
#include "partition/comm/comm.h"
#include "sim/state/snapshot.h"

// Set the first three members, and leave the rest zeroed.
typedef struct {
    const Comm *comm;
    const char *directory;
    const PackedOrigin *origin; // on rank 0

    File file; // its end is where this rank's next block goes
    LIST(Block) blocks;
    int64_t table;
    Archive state;
    bool has_state;
} CheckpointDraft;

// Collective. The sections matter on rank 0. If they and the simulation are NULL, a resumed run
// will start anew. The newest checkpoint becomes the older one, and a failure leaves both as they
// were.
bool checkpoint_write(CheckpointDraft *draft, Simulation *sim, const Sections *sections,
                      Error *error);
// One rank calls these. The first is for when the result is whole.
void checkpoint_remove_all(const char *directory);
void checkpoint_remove_newest(const char *directory);
