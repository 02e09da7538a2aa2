// Measures the work in each tile, and repartitions when that pays.
#pragma once

#include "sim/simulation.h"

// It starts zeroed.
typedef struct {
    Work work;            // of the step that is being measured
    Work recent;          // for a step, averaged over the last measurements and over the threads
    int64_t measurements; // since the last repartition
    int64_t moved_at;     // the number of the step
    double gpu_time;      // s in the phases of computing, when the measured step began

    // The same on every rank.
    double cost;      // s that the last repartition took, or a guess
    double best;      // the imbalance that was predicted for the last partition
    double idle_time; // s that the ranks have waited beyond that prediction since
    BalanceSummary summary;
} Balancer;

// Starts to measure anew, for the rank's present tiles.
void balancer_reset(Balancer *balancer, World *world);
void balancer_free(Balancer *balancer, World *world);
// Collective, between two steps.
bool balancer_update(Simulation *sim, Error *error);
