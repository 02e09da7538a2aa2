// Finds the exits, links and doors that idled while people queued for another.
#pragma once

#include "sim/measure/queues/detour.h"

#define LEAST_WAIT 30.0 // s, of a queue that is looked at

typedef struct {
    DetourSearch search;
    double radius;  // m, of the widest body that the graph holds for
    int32_t *alike; // by group, as in `QueueMember`
    LIST(QueueMember) members;
    LIST(IdleRoute) found; // one for each pair of openings
} IdleRouteFinder;

IdleRouteFinder idle_routes_create(const Jams *jams, const double *capacities, double radius);
// Looks at the queues of the check that the jams are of.
void idle_routes_add(IdleRouteFinder *finder);
// Lists those that would have saved most, returns their number, and frees the finder.
int idle_routes_conclude(IdleRouteFinder *finder, IdleRoute *listed);
