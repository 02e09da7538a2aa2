// Who and what has no way out, for `throng check --plot`.
#pragma once

#include "io/report/plot.h"
#include "sim/simulation.h"

// Collective. Needs solved routes, and takes whatever people have been placed. Rank 0 gets the
// marks of all; release them with free().
Marks find_marks(const Simulation *sim);
