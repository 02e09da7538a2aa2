// A world between two steps, to and from a checkpoint.
#pragma once

#include "checkpoint/reader.h"
#include "checkpoint/writer.h"
#include "sim/world.h"

// All are collective. This adds what belongs to no tile.
void snapshot_archive(World *world, Archive *state);
// Writes that state, and the world's tiles and departures, into a new draft.
void snapshot_write(World *world, CheckpointDraft *draft, const Archive *state, Problem *problem);
// In place of world_build. It uses up the checkpoint's records.
bool snapshot_restore(World *world, Checkpoint *checkpoint, Problem *problem);
