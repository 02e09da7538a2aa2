// The worst spots in summary.json: one for each jam, named after a landmark.
#pragma once

#include "io/results/crowding.h"
#include "io/results/flow_meter.h"

// Sets `floor`, `x` and `y`, as the user knows them.
void set_place(json_t *object, const Scenario *scenario, int floor, float x, float y);
void spots_add(json_t *root, const Scenario *scenario, const Crowding *crowding,
               const FlowMeter *meter, const Summary *summary);
