#pragma once

#include "io/results/results.h"
#include "sim/simulation.h"

// The one collective of every step. It also proves that nobody has been lost or doubled.
bool count_people(Simulation *sim, Summary *summary, Error *error);
