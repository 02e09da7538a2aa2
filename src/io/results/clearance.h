// When groups and floors were clear.
#pragma once

#include "io/results/results.h"
#include "partition/comm/comm.h"

enum { CLEAR_HALF, CLEAR_95, CLEAR_ALL, CLEAR_MARKS };

typedef struct {
    int64_t count, evacuated;
    double times[CLEAR_MARKS]; // s by which that share had arrived; NAN if it never did
} GroupClearance;

typedef struct {
    GroupClearance *groups; // by group, then for everyone
    double *floors;         // s at which someone last left each; negative if nobody did
} Clearance;

// Collective.
Clearance clearance_find(const Comm *comm, const Scenario *scenario, const Ending *ending);
void clearance_free(Clearance *clearance);
