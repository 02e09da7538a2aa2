// One rank's part of a simulation, and the step that advances it.
#pragma once

#include "models/foresight.h"
#include "models/planner.h"
#include "models/solver.h"
#include "partition/exchange.h"
#include "sim/inconsistency.h"
#include "sim/ledger.h"
#include "sim/mapper.h"
#include "sim/sources.h"
#include "sim/stalls.h"
#include "sim/turnstiles.h"
#include "site/site.h"

// What a rank can ask of all between two steps.
typedef enum { WISH_CHECKPOINT, WISH_STOP, WISH_COUNT } Wish;

typedef struct {
    const Scenario *scenario;
    Backend cpu, gpu;
    Backend *backend; // the one that steps; start-up is always the CPU's
    int threads;
    Site site;
    Crowd crowd;
    Exchange exchange;
    Ledger ledger;
    Planner planner;
    Foresight foresight;
    Solver solver;
    Sources sources;
    Turnstiles turnstiles;
    StallWatch stalls;
    Mapper mapper; // blank unless a run makes it
    Buffer traffic;
    Step step;
    int64_t steps;
    int64_t inside; // on all ranks, without those whom sources have yet to release
    Inconsistency inconsistency;
    float longest_delay;        // s, over all ranks
    int64_t wishes[WISH_COUNT]; // 1 for this rank's; the census adds up those of all
} World;

// Of a person's state.
int32_t world_columns(const Scenario *scenario);
// Of all grids in one tile. Needs a surveyed site.
int64_t world_tile_bytes(const World *world);

// Collective. Brings the routes up to date, as the next step would.
void world_plan_routes(World *world);
// The first half of a step: plan, route, avoid, move, and messages out and in. Until it is settled,
// people keep their order, with those who have arrived or changed tile still among them.
void world_advance(World *world);
// The second half: arrivals, the new halo, sort, and newcomers.
void world_settle(World *world);
// The end of that: newcomers, and the look for stalls.
void world_between_steps(World *world);
bool world_is_at_limit(const World *world);
// The kernels' argument, as of now.
Step *world_step(World *world);
// Over the rank's own people.
void world_launch(World *world, Kernel kernel);
// Collective. False if any rank's backend has failed.
bool world_check(World *world, Problem *problem);
