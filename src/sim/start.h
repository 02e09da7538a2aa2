// From a scenario to a world that is ready for its first step.
#pragma once

#include "checkpoint/reader.h"
#include "sim/assembly.h"
#include "sim/run.h"

// Collective. The world needs world_free whether or not this succeeds.
bool start_world(World *world, const Scenario *scenario, const RunOptions *options,
                 Problem *problem);
// The same from a checkpoint that has state.
bool start_world_again(World *world, const Scenario *scenario, const RunOptions *options,
                       Checkpoint *checkpoint, Problem *problem);
Estimate estimate_world(const World *world);
