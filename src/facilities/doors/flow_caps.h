// Caps on flow. A capped exit, link or door earns credit with time, pays one for each who passes,
// and bars the way while it has less than one. People who pass abreast in one step leave a debt.
#pragma once

#include "core/base/memory.h"
#include "scenario/scenario.h"

typedef struct {
    int counter;
    double max_flow; // people a second
    double credit;
    int64_t passed; // both ways, since the start
} FlowCap;

typedef LIST(FlowCap) FlowCaps;

FlowCaps flow_caps_create(const Scenario *scenario);
// `passed` is over all ranks, after a step of that duration; or before the first, with 0.
void flow_cap_settle(FlowCap *flow_cap, int64_t passed, double duration);
