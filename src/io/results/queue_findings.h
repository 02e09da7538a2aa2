// The part of summary.json that tells of stalls, and of openings that idled beside a queue.
#pragma once

#include <jansson.h>

#include "scenario/scenario.h"
#include "sim/figures.h"

void queue_findings_add(json_t *root, const Scenario *scenario, const QueueReview *review);
