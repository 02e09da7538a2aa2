// Reads the newest sound checkpoint of a directory, on any number of ranks.
#pragma once

#include "core/base/error.h"
#include "core/base/sections.h"
#include "io/checkpoint/origin.h"
#include "partition/comm/comm.h"

// Starts zeroed.
typedef struct {
    char *path;
    Origin origin;
    uint32_t version;   // of its format
    Archive state;      // empty if the run had not got past its start
    TextBuffer records; // this rank's share of them, of any tiles
    Error damage;       // why the newest could not be read, if this is the older one
} Checkpoint;

// Collective. Checks every byte, and changes no file. It needs checkpoint_free in any case.
bool checkpoint_read(const Comm *comm, Checkpoint *checkpoint, const char *directory, Error *error);
// Gives its state in the present format, whichever it was stored in. Returns false if the state is
// not whole.
bool checkpoint_sections(Checkpoint *checkpoint, const Scenario *scenario, Sections *sections);
// Refuses a checkpoint whose checksums are right, but which does not fit its own scenario.
bool checkpoint_refuse(const Checkpoint *checkpoint, Error *error);
void checkpoint_free(Checkpoint *checkpoint);
