// One rank's part of a simulation, and the step that advances it.
#pragma once

#include "facilities/doors/flow_caps.h"
#include "facilities/sources/sources.h"
#include "models/implicit/solver.h"
#include "models/lookahead/lookahead_grids.h"
#include "partition/halo/exchange.h"
#include "routing/potential/potential_solver.h"
#include "sim/measure/inconsistency.h"
#include "sim/measure/map_recorder.h"
#include "sim/measure/stalls.h"
#include "sim/measure/statistics.h"
#include "site/site.h"

// What a rank can ask of all between two steps.
typedef enum { REQUEST_CHECKPOINT, REQUEST_STOP, REQUEST_COUNT } StepRequest;

typedef struct {
    const Scenario *scenario;
    Backend cpu, gpu;
    Backend *backend; // the one that steps; start-up is always the CPU's
    int threads;
    Site site;
    Crowd crowd;
    Exchange exchange;
    Statistics statistics;
    PotentialSolver potential_solver;
    LookaheadGrids foresight;
    Solver solver;
    Sources sources;
    FlowCaps flow_caps;
    StallWatch stalls;
    MapRecorder map_recorder; // blank unless a run makes it
    Buffer conditions;
    KernelContext step;
    int64_t steps;
    int64_t inside; // on all ranks, without those whom sources have yet to release
    Inconsistency inconsistency;
    float longest_delay;             // s, over all ranks
    int64_t requests[REQUEST_COUNT]; // 1 for this rank's; the census adds up those of all
} Simulation;

// Of a person's state.
int32_t sim_columns(const Scenario *scenario);
// Of all grids in one tile. Needs a surveyed site.
int64_t sim_tile_bytes(const Simulation *sim);

// Collective. Brings the routes up to date, as the next step would.
void sim_plan_routes(Simulation *sim);
// The first half of a step: plan, route, avoid, move, and messages out and in. Until it is settled,
// people keep their order, with those who have arrived or changed tile still among them.
void sim_advance(Simulation *sim);
// The second half: arrivals, the new halo, sort, and newcomers.
void sim_settle(Simulation *sim);
// The end of that: newcomers, and the look for stalls.
void sim_between_steps(Simulation *sim);
bool sim_is_at_limit(const Simulation *sim);
// The kernels' argument, as of now.
KernelContext *sim_step(Simulation *sim);
// Over the rank's own people.
void sim_launch(Simulation *sim, Kernel kernel);
// Collective. False if any rank's backend has failed.
bool sim_check(Simulation *sim, Error *error);
