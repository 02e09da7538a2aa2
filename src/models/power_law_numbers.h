#pragma once

#include "models/power_law_data.h"
#include "scenario/scenario.h"

// The scenario's `power_law`, with what kernels would otherwise work out again and again.
PowerLaw power_law_of(const Scenario *scenario);
