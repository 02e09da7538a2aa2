// The inconsistency metric of the whole crowd, window after window.
#pragma once

#include <stdint.h>

typedef struct {
    double velocity_changes[3], walking; // of the window so far, as in `Census`
    int64_t steps;
    double weighted, weights, highest; // over the windows
} Inconsistency;

// The sums are over all ranks.
void inconsistency_add(Inconsistency *metric, const int64_t *velocity_changes, int64_t walking,
                       double step);
// Ends the current window.
void inconsistency_close(Inconsistency *metric, double step);
