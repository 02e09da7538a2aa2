// Sums a run up, and hands it to the result files.
#pragma once

#include "sim/simulation.h"

// Collective. The summary has its counts of people and its times. It uses the world up.
bool finish_run(Simulation *sim, Results *results, Summary *summary, Error *error);
