#include "facilities/doors/flow_caps.h"

#include <math.h>

// s of credit that are kept for someone who is slow to get going. Without them, no queue could
// reach the cap.
#define GRACE 2.0

FlowCaps flow_caps_create(const Scenario *scenario) {
    FlowCaps flow_caps = {0};
    for (int c = 0; c < counter_count(scenario); c++) {
        double max_flow = counter_control(scenario, c)->max_flow;
        if (max_flow > 0) {
            LIST_PUSH(flow_caps, (FlowCap){c, max_flow, 1, 0});
        }
    }
    return flow_caps;
}

void flow_cap_settle(FlowCap *flow_cap, int64_t passed, double duration) {
    double paid = duration > 0 ? (double)(passed - flow_cap->passed) : 0;
    flow_cap->credit =
        fmin(flow_cap->credit + flow_cap->max_flow * duration, 1 + flow_cap->max_flow * GRACE) -
        paid;
    flow_cap->passed = passed;
}
