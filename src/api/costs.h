// The wall-clock time that a run has taken, before and after every resume.
#pragma once

#include "io/results/results.h"
#include "sim/simulation.h"

// Seconds. Starts zeroed.
typedef struct {
    double total, setup, stepping; // on the slowest rank
    double phases[PHASE_COUNT];    // the mean over the ranks
} Costs;

// Collective. The earlier ones, and those of the part of the run that began to set up and to step
// at those times.
Costs costs_until_now(const Costs *earlier, const Simulation *sim, double started,
                      double stepping_since);
// Collective.
void costs_summarise(const Costs *costs, const Simulation *sim, Summary *summary);
