// Times some steps of a scenario, and counts their messages. It writes no result.
#pragma once

#include "app/client/client.h"
#include "core/base/phase.h"

typedef struct {
    int steps, warm_up;
    const Comm *comm;
    ThrongOptions run;
} BenchOptions;

// What is counted on each rank.
typedef enum {
    // These are for each step.
    COUNT_MESSAGES,
    COUNT_BYTES,
    COUNT_COLLECTIVES,
    COUNT_COLLECTIVE_BYTES,
    COUNT_PEERS,
    COUNT_OWN,  // people
    COUNT_HALO, // people
    // These are for the start-up.
    COUNT_STARTUP_COLLECTIVES,
    COUNT_STARTUP_BYTES, // in those, and in messages
    COUNT_KINDS
} CountKind;

typedef struct {
    double mean, most; // over the ranks
} Spread;

// A measurement is the same on every rank.
typedef struct {
    ThrongOutline scenario;
    int ranks, threads;
    char backend[8], simd[16];
    int64_t tiles;
    int64_t steps;        // fewer than asked for, if the site emptied
    int64_t repartitions; // within those
    uint64_t state_hash;  // the same as that of a run which ends there

    // With more threads than CPUs, the clock would only show who waited for whom. All times are
    // then NAN.
    bool oversubscribed;
    double startup_time, step_time; // s, on the slowest rank
    double person_time;             // s: the step's, for each person inside
    double real_time;               // simulated s for each s
    double phase_time[PHASE_COUNT]; // s a step, the mean over the ranks

    double imbalance; // the busiest rank's work over the mean; NAN if no step was measured
    Spread counts[COUNT_KINDS];
    // peak resident bytes: the sum, the highest, and rank 0's
    int64_t memory_sum, memory_most, memory_first;
} Measurement;

// Collective.
bool bench_measure(const ThrongScenario *scenario, const BenchOptions *options,
                   Measurement *measurement, Error *error);
