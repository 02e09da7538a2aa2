// Sums a run up, and hands it to the result files.
#pragma once

#include "io/results/results.h"
#include "sim/simulation.h"

// Collective. The summary must already have its counts of people and its times. The simulation
// takes no more steps.
bool finish_run(Simulation *sim, Results *results, const TextBuffer *changes, Summary *summary,
                Error *error);
