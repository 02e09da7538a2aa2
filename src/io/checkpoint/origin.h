// What a run was started from. Every checkpoint has it, so each can be resumed by itself.
#pragma once

#include <stdio.h>

#include "io/results/input_hash.h"
#include "partition/comm/comm.h"
#include "scenario/formats/originals.h"

// Starts zeroed.
typedef struct {
    Originals originals;
    InputHash inputs;
    char program_version[32]; // that wrote the checkpoint
    TextBuffer replay;        // the log of changes that the run repeats; may be empty
} Origin;

void origin_archive(Origin *origin, Archive *archive);
void origin_free(Origin *origin);

// An origin as it is written. A large one waits in a temporary file, since a list of positions
// takes a sixth as much memory as its people do. Starts zeroed.
typedef struct {
    TextBuffer bytes; // only their count, while there is a file
    FILE *file;
} PackedOrigin;

// It frees the originals.
PackedOrigin origin_pack(Originals *originals, InputHash inputs, TextBuffer replay);
// Collective. Gives every rank the origin that rank 0 has packed.
bool origin_unpack(const Comm *comm, const PackedOrigin *packed, Origin *origin, Error *error);
// Returns false if those bytes cannot be read.
bool packed_origin_read(const PackedOrigin *packed, size_t offset, char *to, size_t count);
void packed_origin_free(PackedOrigin *packed);
