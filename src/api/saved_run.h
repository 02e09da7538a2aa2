// A run between two steps, to and from a checkpoint or a ThrongState. Both hold the same sections
// and records. Every function is collective.
#pragma once

#include "api/handle.h"
#include "sim/state/snapshot.h"

bool saved_run_checkpoint(ThrongSimulation *sim, Error *error);
// Makes the run of a checkpoint, and checks its files, which are then still to be opened.
bool saved_run_resume(ThrongSimulation *sim, const SavedState *saved, Error *error);
