// Follows the counts from sample to sample, for each counter's peak flow and time in use.
#pragma once

#include "io/results/results.h"

#define PEAK_FLOW_WINDOW 10.0 // s

typedef struct {
    int64_t forward, backward;
    double peak_flow;   // people a second
    double first, last; // s: the samples before the first crossing and after the last; or NAN
} Flow;

// Starts zeroed.
typedef struct {
    int counters;
    Flow *flows;
    double time; // s, of the last sample
    // A ring of earlier counts.
    int64_t *kept_counts;
    double *kept_times;
    int64_t kept;
} FlowMeter;

void flow_meter_create(FlowMeter *meter, int counters);
void flow_meter_add(FlowMeter *meter, const Sample *sample);
void flow_meter_archive(FlowMeter *meter, Archive *archive);
void flow_meter_free(FlowMeter *meter);
