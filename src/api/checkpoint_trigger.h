// Decides when a rank asks for a checkpoint, or to stop at one.
#pragma once

#include "api/throng.h"
#include "sim/simulation.h"

// All times are in seconds of wall clock.
typedef struct {
    const ThrongOptions *options;
    double deadline;   // when the wall time is over
    double due;        // when the next checkpoint is
    double step_ended; // when the last step ended
    double longest_step;
    double setup;   // of this start and earlier ones; a bound on solving the routes
    double writing; // what a checkpoint takes: a guess, or the longest so far
} CheckpointTrigger;

// `started` is when the simulation began to be made.
CheckpointTrigger checkpoint_trigger_create(const Simulation *sim, const ThrongOptions *options,
                                            double started, double earlier_setup);
// Call it once a step, before the census.
void checkpoint_trigger_request(CheckpointTrigger *trigger, const World *world, bool *requests);
// Whether the wall time might not last for the run's last files.
bool checkpoint_trigger_is_short_of_time(const CheckpointTrigger *trigger);
// Call it after a checkpoint that began at that time.
void checkpoint_trigger_reset(CheckpointTrigger *trigger, double began);
