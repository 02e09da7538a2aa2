// A model turns each person's preferred direction into the velocity that they ask for.
#pragma once

#include "core/backend/backend.h"
#include "scenario/scenario.h"

// Launches the kernel of each model in use, over a part of the rank's own people.
void models_avoid(const Scenario *scenario, Backend *backend, const KernelContext *step, Part part);
