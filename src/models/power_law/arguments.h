// The arguments of the explicit power-law model's kernel.
#pragma once

#include "models/power_law_data.h"
#include "site/context.h"

typedef struct {
    KernelContext context;
    PowerLaw law;
} PowerLawArguments;
