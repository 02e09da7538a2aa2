// The one global sum of every step.
#pragma once

#include "sim/simulation.h"

// Counts the people on all ranks, and proves that nobody has been lost or doubled. The same sum
// carries the ranks' requests and the facilities' counts.
bool take_census(Simulation *sim, Error *error);
