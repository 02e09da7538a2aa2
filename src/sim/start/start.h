// From a scenario to a world that is ready for its first step.
#pragma once

#include "api/run.h"
#include "io/checkpoint/reader.h"
#include "sim/state/assembly.h"

// Collective. The world needs sim_free whether or not this succeeds.
bool start_sim(Simulation *sim, const Scenario *scenario, const RunOptions *options, Error *error);
// The same from a checkpoint that has state.
bool start_sim_again(Simulation *sim, const Scenario *scenario, const RunOptions *options,
                     Checkpoint *checkpoint, Error *error);
Estimate estimate_sim(const Simulation *sim);
