// What the console says of a run's stalls, and of openings that idled beside a queue.
#pragma once

#include "scenario/scenario.h"
#include "sim/figures.h"

void queue_lines_print(const Scenario *scenario, const QueueReview *review);
