// Exits, links and doors: what they passed, what they could have passed, and when they were open.
#pragma once

#include "sim/measure/queues/queue_log.h"
#include "sim/measure/queues/walk_graph.h"

// Returns the people a second who can pass a clear width in m.
double width_capacity(const Scenario *scenario, double width, bool is_on_stairs);
// Returns the same for each opening while it is open. Release the array with free().
double *opening_capacities(const WalkGraph *graph, const double *widths);
// Returns the mean people a second, from a check to the first that is `duration` s or more later.
double opening_flow(const QueueLog *log, int32_t opening, size_t check, double duration);
// Returns the s of an interval for which an opening is shut.
double opening_shut_time(const Scenario *scenario, int32_t opening, TimeInterval interval);
