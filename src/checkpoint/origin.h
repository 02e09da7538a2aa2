// What a run was started from. Every checkpoint has it, so each can be resumed by itself.
#pragma once

#include "output/input_hash.h"
#include "scenario/originals.h"

// Starts zeroed.
typedef struct {
    Originals originals;
    InputHash inputs;
    char program_version[32]; // that wrote the checkpoint
} Origin;

static inline void origin_archive(Origin *origin, Archive *archive) {
    ARCHIVE(archive, origin->program_version);
    ARCHIVE(archive, origin->inputs);
    originals_archive(&origin->originals, archive);
    origin->program_version[sizeof origin->program_version - 1] = '\0';
    origin->inputs.text[sizeof origin->inputs.text - 1] = '\0';
}
