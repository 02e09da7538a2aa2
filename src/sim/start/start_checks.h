// What must hold of everyone's place before the first step.
#pragma once

#include "core/backend/crowd.h"
#include "site/site.h"

// Collective. The crowd must be in host memory. Of several faults, that of the lowest id is
// reported.
bool check_start(const Site *site, Crowd *crowd, Error *error);

// The person must be one of the rank's own, in host memory.
bool person_has_way(const Site *site, const People *people, int32_t i);
