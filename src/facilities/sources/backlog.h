// The counts of a source that the results report.
#pragma once

#include <stdint.h>

// How many people a source has released so far, and how many had to wait.
typedef struct {
    int64_t due, entered, max_backlog;
    double max_wait; // s, of those who have entered
} Release;
