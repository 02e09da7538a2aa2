// What the scenario changes with time: obstacles, goals, periodic gates, doors and smoke.
#pragma once

#include "backend/buffer.h"
#include "sim/turnstiles.h"
#include "site/site.h"

// The time at the start of a step, and a little: what is due this soon has happened.
static inline double timetable_time(const Scenario *scenario, int64_t step) {
    return ((double)step + 1e-6) * scenario->step;
}

// Uploads them as they are in a step. The backend must have been waited for since the last call.
Traffic traffic_at(const Site *site, const Turnstiles *turnstiles, int64_t step, Backend *backend,
                   Buffer *buffer);
