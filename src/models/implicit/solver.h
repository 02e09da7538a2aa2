// The implicit model's step: one minimisation over the velocities of everyone on all ranks.
#pragma once

#include "models/implicit/lbfgs.h"
#include "models/power_law_keys.h"
#include "partition/halo/exchange.h"
#include "scenario/scenario.h"

// Over the steps so far. The same on every rank.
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
// What it holds for one person at that many per m².
int64_t solver_person_bytes(const Scenario *scenario, double density);
// Collective. From the routes to the next velocities, for all of the rank's own people.
// `people` are those of all ranks.
void solver_run(Solver *solver, const KernelContext *step, int64_t people);
