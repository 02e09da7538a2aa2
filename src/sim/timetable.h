// What the scenario changes with time: obstacles, goals, periodic gates, doors and smoke.
#pragma once

#include "core/backend/buffer.h"
#include "facilities/doors/flow_caps.h"
#include "site/site.h"

// The time at the start of a step, and a little: what is due this soon has happened.
static inline double timetable_time(const Scenario *scenario, int64_t step) {
    return ((double)step + 1e-6) * scenario->step;
}

// Uploads them as they are in a step. The backend must have been waited for since the last call.
Conditions conditions_at(const Site *site, const FlowCaps *flow_caps, int64_t step,
                         Backend *backend, Buffer *buffer);
