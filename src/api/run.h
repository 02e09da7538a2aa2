// Runs a scenario from start to end. All functions are collective, and fail on all ranks or on
// none.
#pragma once

#include "io/checkpoint/resumption.h"
#include "io/results/results.h"
#include "partition/comm/comm.h"
#include "sim/check.h"

typedef struct {
    double simulated_time; // s
    double stepping_time;  // s of wall clock
    int64_t people, inside;
    const char *backend;
} Progress;

#define USUAL_CHECKPOINT_INTERVAL 600.0 // s of wall clock

typedef struct {
    const Comm *comm;
    const char *directory;
    bool force;
    int threads; // for each rank; 0: its share of the cores that it may use
    BackendChoice backend;
    double launched, started;   // clock_seconds() when the program began, and when this run did
    double checkpoint_interval; // s of wall clock; 0: the usual one; may be INFINITY
    double wall_time;           // s from the launch within which to stop; 0: no limit
    double stop_at;             // s of simulated time; 0: never
    int rebalance;
    // Called on every rank before the first step and after each. May be NULL.
    void (*on_progress)(const Progress *progress, void *context);
    void *context;
} RunOptions;

// What rank 0 learns from drawing the plot.
typedef struct {
    bool is_drawn;
    double unreachable; // m²
} PlotNote;

// Returns those of a run's options that belong to the simulation.
static inline SimulationOptions simulation_options(const RunOptions *options) {
    return (SimulationOptions){
        .threads = options->threads, .backend = options->backend, .rebalance = options->rebalance};
}

// It returns true also if the time limit was reached, when `summary->inside` is above 0, or if the
// run has stopped at a checkpoint. A loaded scenario serves only one run.
bool run_scenario(const Scenario *scenario, const RunOptions *options, Summary *summary,
                  Error *error);
// Does the same, going on from a checkpoint. It takes over the resumption's lock.
bool run_resume(Resumption *resumption, const RunOptions *options, Summary *summary, Error *error);
// Does all of a run's start-up, so it finds all that a run would refuse. Writes nothing but a
// picture, if `plot` is a path.
bool check_scenario(const Comm *comm, const Scenario *scenario, const char *plot,
                    Estimate *estimate, PlotNote *note, Error *error);
