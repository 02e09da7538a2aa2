// Statistics of a sample of evacuation times. docs/results.md#comparing-variants has the methods.
#pragma once

#include <stdbool.h>

#define CONFIDENCE 0.95 // of every interval, which has two sides

// Each number is NAN where it is not known.
typedef struct {
    double value, low, high;
} Interval;

typedef struct {
    Interval mean, percentile; // the 95th
    double deviation, least, median, most;
    bool assumes_normal; // for the percentile's interval
    bool is_enough;
    double runs_needed; // in all; NAN where more runs would not help
} RunStatistics;

// Sorts `times`. A run that did not end has INFINITY. `precision` is as in `Design`.
RunStatistics statistics_of(double *times, int count, double precision);
Interval mean_of(const double *values, int count);
// Returns the fewest runs whose longest time is an upper limit to the percentile, whatever their
// distribution.
int runs_to_bound_percentile(void);
