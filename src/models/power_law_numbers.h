// From the scenario's `power_law` keys to the numbers that kernels read.
#pragma once

#include "models/power_law_data.h"
#include "scenario/scenario.h"

// Returns the scenario's `power_law`, with the derived numbers that kernels would otherwise
// recompute.
PowerLaw power_law_of(const Scenario *scenario);
