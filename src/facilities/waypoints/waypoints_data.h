// The waypoints as kernels read them.
#pragma once

#include "site/context.h"

enum { WAIT_QUANTILES = 256 };
typedef struct {
    int32_t floor;
    float x, y, radius;
    float until;                 // s
    float waits[WAIT_QUANTILES]; // s
} WaypointData;

typedef struct {
    KernelContext context;
    const WaypointData *waypoints;
} WaypointArguments;
