// Forecasts the queues at all bottlenecks, and from them how long each alternative will take.
//
// People are a fluid here. They reach their next passage after their walking time, are served in
// that order at its rate, and go on to wherever they would get out first. So a wait counts those
// who are still on their way too, and two bottlenecks in a row cost only what the slower one does.
#pragma once

#include "routing/choice/route_graph.h"

typedef struct {
    const ChoicePlan *plan;
    const RouteGraph *graph;
    const double *rates; // by bottleneck: people a second
    double now;          // s
} Network;

// `counts` is as in `ChoiceData`, and `times` as its `forecast`. Without counts, nobody has to
// wait.
void forecast_times(const Network *network, const int64_t *counts, float *times);
