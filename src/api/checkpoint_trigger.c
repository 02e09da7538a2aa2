#include "api/checkpoint_trigger.h"

#include "core/base/clock.h"
#include "core/base/wall_time.h"
#include "routing/closures.h"
#include "sim/check.h"

#define SLOW_DISK \
    200e6 // bytes a second; of the simulation's memory, which is twice a checkpoint or more

// The last files, the report among them, take less than this many seconds plus the time of this
// many checkpoints.
enum { ENDING_SECONDS = 30, ENDING_CHECKPOINTS = 10 };

CheckpointTrigger checkpoint_trigger_create(const Simulation *sim, const ThrongOptions *options,
                                            double started, double earlier_setup) {
    double now = clock_seconds();
    return (CheckpointTrigger){.options = options,
                               .deadline = started + options->wall_time - options->wall_time_used,
                               .due = now + options->checkpoint_interval,
                               .step_ended = now,
                               .setup = earlier_setup + now - started,
                               .writing = (double)simulation_estimate(sim).memory / SLOW_DISK};
}

// The next chance to stop is a step away. Steps and disks vary, so both are allowed twice their
// time.
void checkpoint_trigger_request(CheckpointTrigger *trigger, const World *world, bool *requests) {
    const ThrongOptions *options = trigger->options;
    double now = clock_seconds();
    trigger->longest_step = larger(trigger->longest_step, now - trigger->step_ended);
    trigger->step_ended = now;
    double time = world_timetable_time(world);
    // When a door shuts or opens, the routes are solved up to twice.
    bool reroutes = options->wall_time > 0 && routes_are_outdated(&world->site, time);
    double next_step = trigger->longest_step + (reroutes ? 2 * trigger->setup : 0);
    requests[REQUEST_CHECKPOINT] = now >= trigger->due;
    requests[REQUEST_STOP] = (options->should_stop && options->should_stop(options->context)) ||
                             wall_time_is_up(options->wall_time, trigger->deadline,
                                             2 * (next_step + trigger->writing)) ||
                             (options->stop_at > 0 && time >= options->stop_at);
}

bool checkpoint_trigger_is_short_of_time(const CheckpointTrigger *trigger) {
    double needed = ENDING_SECONDS + ENDING_CHECKPOINTS * trigger->writing;
    return trigger->options->wall_time > 0 && clock_seconds() + needed >= trigger->deadline;
}

void checkpoint_trigger_reset(CheckpointTrigger *trigger, double began) {
    double now = clock_seconds();
    trigger->writing = larger(trigger->writing, now - began);
    trigger->due = now + trigger->options->checkpoint_interval;
    trigger->step_ended += now - began;
}
