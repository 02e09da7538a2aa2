// Every model and facility, as the scenario reader needs them.
#pragma once

#include "scenario/catalogue.h"

// Its models and facilities are in the order of their registries.
extern const Catalogue CATALOGUE;
