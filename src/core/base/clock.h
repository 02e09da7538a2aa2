// The wall clock and a thread's CPU clock.
#pragma once

#include <time.h>

static inline double seconds_of(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

// Returns wall-clock seconds since an arbitrary moment.
static inline double clock_seconds(void) {
    return seconds_of(CLOCK_MONOTONIC);
}

// Seconds for which this thread has had a core. It is a system call, and ten times as slow.
static inline double clock_cpu_seconds(void) {
    return seconds_of(CLOCK_THREAD_CPUTIME_ID);
}
