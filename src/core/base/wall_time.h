// When a job that has a limit on its wall time must stop.
#pragma once

#include <math.h>
#include <stdbool.h>

#include "core/base/clock.h"

#define SPARE_WALL_TIME 0.02 // its share that is kept for launching and for ending

// Whether less than `needed` seconds are to spare before the deadline, which is on clock_seconds().
// A limit of 0 is none. At least half of it goes to work, so that a short one still makes progress.
static inline bool wall_time_is_up(double limit, double deadline, double needed) {
    return limit > 0 &&
           clock_seconds() + fmin(needed + SPARE_WALL_TIME * limit, limit / 2) >= deadline;
}
