// A thread's CPU time, lap by lap. Laps are many and mostly short, so it reads the cheap wall
// clock, and asks for the CPU time only after a lap in which the thread may have lost its core.
#pragma once

#include "core/base/clock.h"

#define LONG_LAP 100e-6 // s

typedef struct {
    double wall; // s, at the end of the last lap
    double cpu;  // s, as last read, and the laps since
} Stopwatch;

static inline Stopwatch stopwatch_start(void) {
    double cpu = clock_cpu_seconds();
    return (Stopwatch){clock_seconds(), cpu};
}

static inline double stopwatch_lap(Stopwatch *watch) {
    double now = clock_seconds();
    double lap = now - watch->wall;
    if (lap > LONG_LAP) {
        lap = clock_cpu_seconds() - watch->cpu;
        lap = lap > 0 ? lap : 0;
        now = clock_seconds();
    }
    *watch = (Stopwatch){now, watch->cpu + lap};
    return lap;
}
