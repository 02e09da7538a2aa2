// Measures the work in each tile, and deals the tiles anew when that pays.
#pragma once

#include "sim/simulation.h"

typedef struct {
    Simulation *sim;
    int rebalance;        // as in `RunOptions`
    Work work;            // of the step that is being measured
    Work recent;          // of a step: a mean over the last measurements, and over the threads
    int64_t measurements; // since the last move
    int64_t moved_at;     // the number of the step
    double gpu_time;      // s in the phases of computing, when that step began

    // The same on every rank.
    double cost;   // s that the last move took, or a guess
    double best;   // the imbalance that the last deal promised
    double regret; // s that the ranks have waited beyond that since
} Balancer;

void balancer_create(Balancer *balancer, Simulation *sim, int rebalance);
void balancer_free(Balancer *balancer);
// Collective, between two steps.
bool balancer_look(Balancer *balancer, BalanceSummary *summary, Error *error);
