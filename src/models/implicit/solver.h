// The implicit model's step: one minimisation over the velocities of everyone on all ranks.
#pragma once

#include "models/implicit/lbfgs.h"
#include "models/power_law_keys.h"
#include "partition/halo/exchange.h"
#include "scenario/scenario.h"

// The solver's statistics over the steps so far. They are the same on every rank.
typedef struct {
    int64_t steps, iterations, most_iterations, unconverged_steps;
    double residuals, highest_residual; // m/s
} SolverRecord;

typedef struct {
    const Scenario *scenario;
    const PowerLawOptions *options;
    Crowd *crowd;
    Exchange exchange;
    Buffer slots, trials, neighbours, totals;
    ImplicitArguments arguments;
    Gram gram;
    SolverRecord record;
} Solver;

void solver_create(Solver *solver, const Scenario *scenario, Crowd *crowd, const Domain *domain);
void solver_free(Solver *solver);
// Estimates the memory for one person at a density in people per m².
int64_t solver_person_bytes(const Scenario *scenario, double density);
// Collective. Turns the routes of all the rank's own people into their next velocities. `people` is
// the number on all ranks.
void solver_run(Solver *solver, const KernelContext *context, int64_t people);
