// Sums a run up, and hands it to the result files.
#pragma once

#include "sim/world.h"

// Collective. The summary has its counts of people and its times. It uses the world up.
bool finish_run(World *world, Results *results, Summary *summary, Problem *problem);
