// Decides when a rank asks for a checkpoint, or to stop at one.
#pragma once

#include "api/run.h"
#include "sim/simulation.h"

// Seconds of wall clock.
typedef struct {
    const RunOptions *options;
    double due;        // when the next checkpoint is
    double step_ended; // when the last step ended
    double longest_step;
    double
        setup; // of this start and those before a resume: no less than it takes to solve the routes
    double writing; // what a checkpoint takes: a guess, or the longest so far
} CheckpointTrigger;

// From now on SIGUSR1 asks every run to stop.
void checkpoint_trigger_listen(void);
// Whether it has, or the wall time has less than that many seconds to spare.
bool checkpoint_trigger_should_stop(const RunOptions *options, double needed);

CheckpointTrigger checkpoint_trigger_create(const Simulation *sim, const RunOptions *options,
                                            double earlier_setup);
// Once a step, before its census.
void checkpoint_trigger_request(CheckpointTrigger *trigger, const World *world, bool *requests);
// Whether the wall time might not last for the run's last files.
bool checkpoint_trigger_is_short_of_time(const CheckpointTrigger *trigger);
// After a checkpoint that began at that time.
void checkpoint_trigger_reset(CheckpointTrigger *trigger, double began);
