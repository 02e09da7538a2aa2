// What must hold of everyone's place before the first step.
#pragma once

#include "core/backend/crowd.h"
#include "site/site.h"

// Collective, for a crowd in host memory. Of several faults, that of the lowest id is told.
bool check_start(const Site *site, Crowd *crowd, Error *error);

// Of one of the rank's own people, in host memory.
bool person_has_way(const Site *site, const People *people, int32_t i);
