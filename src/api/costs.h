// The wall-clock time that a run has taken, before and after every resume.
#pragma once

#include "io/results/results.h"
#include "sim/simulation.h"

// All times are in seconds. It starts zeroed.
typedef struct {
    double total, setup, stepping; // on the slowest rank
    double phases[PHASE_COUNT];    // the mean over the ranks
} Costs;

// Collective. Adds the current part of the run to the `earlier` costs. That part began to set up at
// `started`, and to step at `stepping_since`.
Costs costs_until_now(const Costs *earlier, const Simulation *sim, double started,
                      double stepping_since);
// Collective.
void costs_summarise(const Costs *costs, const Simulation *sim, Summary *summary);
