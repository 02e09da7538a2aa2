// A simulation between two steps, to and from what a checkpoint stores: named sections for what
// belongs to no tile, and records for the rest. Every function is collective.
#pragma once

#include "core/base/sections.h"
#include "partition/comm/comm.h"
#include "sim/simulation.h"

// Adds the simulation's sections.
void simulation_archive(Simulation *sim, Sections *sections);

// Takes a rank's records. `begin` gets their bytes, and then `add` gets them in blocks of whole
// records.
typedef struct {
    void *context;
    void (*begin)(void *context, int64_t bytes, Error *error);
    void (*add)(void *context, const void *block, size_t bytes, Error *error);
} RecordSink;

void simulation_write_records(Simulation *sim, RecordSink sink, Error *error);
// Appends this rank's records to a buffer instead.
bool simulation_copy_records(Simulation *sim, bool with_routes, TextBuffer *records, Error *error);

typedef struct {
    Sections *sections;
    TextBuffer *records; // this rank's share, of any tiles; restoring frees them
    Error refusal;       // the error to give if they do not fit the scenario
    // The scenario may then have other route fields. They are solved as at the start, and people
    // choose their routes afresh.
    bool lacks_routes;
} SavedState;

// Use this in place of simulation_create.
Simulation *simulation_restore(const Comm *comm, const Scenario *scenario,
                               const SimulationOptions *options, const SavedState *saved,
                               Error *error);
