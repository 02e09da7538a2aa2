// What must hold of everyone's place before the first step.
#pragma once

#include "core/backend/crowd.h"
#include "site/site.h"

// Collective, for a crowd in host memory. Of several faults, that of the lowest id is told.
bool check_start(const Site *site, Crowd *crowd, Error *error);
// Whether all of a group have a way on from a point, on a leg of their route. True on the ranks
// that do not own the point.
bool group_finds_way(const Site *site, int32_t group, int leg, int32_t floor, Point point);
// Of one of the rank's own people, in host memory.
bool person_has_way(const Site *site, const People *people, int32_t i);
