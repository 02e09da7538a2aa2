// A world between two steps, to and from a checkpoint.
#pragma once

#include "io/checkpoint/reader.h"
#include "io/checkpoint/writer.h"
#include "sim/simulation.h"

// All are collective. This adds what belongs to no tile.
void snapshot_archive(Simulation *sim, Archive *state);
// Writes that state, and the world's tiles and departures, into a new draft.
void snapshot_write(Simulation *sim, CheckpointDraft *draft, const Archive *state, Error *error);
// In place of sim_build. It uses up the checkpoint's records.
bool snapshot_restore(Simulation *sim, Checkpoint *checkpoint, Error *error);
