// What a ThrongSimulation is made of.
#pragma once

#include <stdatomic.h>

#include "api/changes/replay.h"
#include "api/checkpoint_trigger.h"
#include "api/costs.h"
#include "api/throng.h"
#include "core/base/memory_owner.h"
#include "io/checkpoint/origin.h"
#include "io/recorder.h"
#include "partition/comm/comm_counts.h"
#include "sim/steering/steering.h"

// The part that a restore replaces. It starts zeroed.
typedef struct {
    Steered steered;
    Recorder recorder;   // it has no results if none are wanted
    TextBuffer changes;  // their log
    TextBuffer guidance; // the line of that log which last replaced it
    size_t replayed;     // how many of the replay's changes have been made
    int64_t idle_steps;  // that have passed on an empty site, and have not been taken
    bool is_cut_short;   // a replayed change has ended the run
} Run;

typedef enum { IS_LIVE, IS_FINISHED, HAS_FAILED, HAS_RUN_OUT_OF_MEMORY } Condition;

struct ThrongSimulation {
    MemoryOwner memory;
    atomic_bool is_busy;
    Condition condition;
    int64_t serial; // tells it from every other of the process
    ThrongOptions options;
    Comm *comm;
    int lock; // on the output directory, on rank 0; else -1

    Scenario *loaded;
    InputHash inputs;
    PackedOrigin origin; // on rank 0
    Replay replay;

    Run run;
    MemoryFiles files;     // on rank 0
    TextBuffer given_file; // on the others, the last one that was asked for
    ThrongStatus status;   // as of the last call
    CheckpointTrigger trigger;

    // Wall-clock times are moved on by the time between two calls, which is the caller's.
    double started, stepping_since, left_at; // s
    int64_t resumes;
    Costs earlier; // before the last resume
    CommCounts traffic;
    int64_t own_steps, halo_steps, peer_steps;
};

static inline const Scenario *scenario_of(const ThrongSimulation *sim) {
    return &sim->run.steered.amendments->scenario;
}

static inline const World *world_of(const ThrongSimulation *sim) {
    return simulation_world(sim->run.steered.sim);
}
