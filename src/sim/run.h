// A scenario from start to end. Both functions are collective, and fail on all ranks or on none.
#pragma once

#include "output/results.h"
#include "scenario/scenario.h"

typedef enum { BACKEND_AUTO, BACKEND_CPU, BACKEND_CUDA } BackendChoice;

typedef struct {
    double simulated_time; // s
    double stepping_time;  // s of wall clock
    int64_t people, inside;
    const char *backend;
} Progress;

typedef struct {
    const char *directory;
    bool force;
    int threads; // for each rank; 0: its share of the cores that it may use
    BackendChoice backend;
    double started; // clock_seconds() when the program began
    // Called on every rank before the first step and after each. May be NULL.
    void (*on_progress)(const Progress *progress, void *context);
    void *context;
} RunOptions;

// What `throng check` reports.
typedef struct {
    int64_t people, tiles, walls, route_fields;
    int64_t memory; // bytes, summed over the ranks
} Estimate;

// On rank 0.
typedef struct {
    bool is_drawn;
    double unreachable; // m²
} PlotNote;

// True also where the time limit was reached: then `summary->inside` is above 0.
bool run_scenario(const Scenario *scenario, const RunOptions *options, Summary *summary,
                  Problem *problem);
// Does all of a run's start-up, so it finds all that a run would refuse. Writes nothing but a
// picture, if `plot` is a path.
bool check_scenario(const Scenario *scenario, const char *plot, Estimate *estimate, PlotNote *note,
                    Problem *problem);
