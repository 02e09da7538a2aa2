// Writes a checkpoint. Each rank writes its own blocks into one draft, which takes the checkpoint's
// name only when all of it is on disk.
#pragma once

#include "io/checkpoint/layout.h"
#include "io/checkpoint/origin.h"
#include "io/results/file.h"

// Starts zeroed but for the first two.
typedef struct {
    const char *directory;
    const PackedOrigin *origin; // on rank 0

    File file; // its end is where this rank's next block goes
    LIST(Block) blocks;
    int64_t table;
    bool has_state;
} CheckpointDraft;

// Collective. `state` matters on rank 0; with NULL, the run will start anew. The rank
// is to add that many bytes. A error shows at the commit, which must follow in any case.
void checkpoint_begin(CheckpointDraft *draft, const Archive *state, int64_t record_bytes,
                      Error *error);
void checkpoint_add(CheckpointDraft *draft, const void *records, size_t bytes, Error *error);
// Collective. The newest checkpoint becomes the older one. A failure leaves both as they were.
bool checkpoint_commit(CheckpointDraft *draft, Error *error);
// Both on one rank: this when the result is whole.
void checkpoint_remove_all(const char *directory);
void checkpoint_remove_newest(const char *directory);
