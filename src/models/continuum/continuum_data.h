// The arguments of the continuum model's kernel.
#pragma once

#include "routing/potential/potential_data.h"
#include "site/context.h"

typedef struct {
    KernelContext context;
    CrowdLaw law;
} ContinuumArguments;
