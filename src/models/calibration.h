#pragma once

#include "scenario/scenario.h"
#include "site/context.h"

// Sets the numbers that all models share.
void calibrate(const Scenario *scenario, KernelContext *step);
