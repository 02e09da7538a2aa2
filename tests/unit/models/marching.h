// Serial fast marching in doubles over a whole site, from the step costs that the potential solver
// holds.
#pragma once

#include "sim/parts.h"

// By tile and cell, as one layer's values are. UNREACHED where there is no way. The caller frees.
double *march_layer(const Simulation *sim, int32_t layer);
