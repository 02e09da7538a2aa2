#include "api/checkpoint_trigger.h"

#include <signal.h>
#include <stdatomic.h>

#include "core/base/clock.h"
#include "routing/closures.h"

#define SLOW_DISK \
    200e6 // bytes a second; of the simulation's memory, which is twice a checkpoint or more
#define SPARE_SHARE 0.02 // of the wall time, for launching and for ending

// The last files, the report among them, take less than this many seconds plus the time of this
// many checkpoints.
enum { ENDING_SECONDS = 30, ENDING_CHECKPOINTS = 10 };

static atomic_bool is_signalled;

static void note_signal(int number) {
    (void)number;
    is_signalled = true;
}

void checkpoint_trigger_listen(void) {
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = note_signal, .sa_flags = SA_RESTART},
              NULL);
}

static bool has_less_than(const RunOptions *options, double seconds) {
    return options->wall_time > 0 &&
           clock_seconds() + seconds >= options->launched + options->wall_time;
}

// At least half of the wall time goes to work, so that a short limit still makes progress.
bool checkpoint_trigger_should_stop(const RunOptions *options, double needed) {
    return is_signalled || has_less_than(options, smaller(needed + SPARE_SHARE * options->wall_time,
                                                          options->wall_time / 2));
}

static double interval_of(const RunOptions *options) {
    return options->checkpoint_interval > 0 ? options->checkpoint_interval
                                            : USUAL_CHECKPOINT_INTERVAL;
}

CheckpointTrigger checkpoint_trigger_create(const Simulation *sim, const RunOptions *options,
                                            double earlier_setup) {
    double now = clock_seconds();
    return (CheckpointTrigger){.options = options,
                               .due = now + interval_of(options),
                               .step_ended = now,
                               .setup = earlier_setup + now - options->started,
                               .writing = (double)simulation_estimate(sim).memory / SLOW_DISK};
}

// The next chance to stop is a step away. Steps and disks vary, so both are allowed twice their
// time.
void checkpoint_trigger_request(CheckpointTrigger *trigger, const World *world, bool *requests) {
    const RunOptions *options = trigger->options;
    double now = clock_seconds();
    trigger->longest_step = larger(trigger->longest_step, now - trigger->step_ended);
    trigger->step_ended = now;
    double time = world_timetable_time(world);
    // When a door shuts or opens, the routes are solved up to twice.
    bool reroutes = options->wall_time > 0 && routes_are_outdated(&world->site, time);
    double next_step = trigger->longest_step + (reroutes ? 2 * trigger->setup : 0);
    requests[REQUEST_CHECKPOINT] = now >= trigger->due;
    requests[REQUEST_STOP] =
        checkpoint_trigger_should_stop(options, 2 * (next_step + trigger->writing)) ||
        (options->stop_at > 0 && time >= options->stop_at);
}

bool checkpoint_trigger_is_short_of_time(const CheckpointTrigger *trigger) {
    return has_less_than(trigger->options, ENDING_SECONDS + ENDING_CHECKPOINTS * trigger->writing);
}

void checkpoint_trigger_reset(CheckpointTrigger *trigger, double began) {
    double now = clock_seconds();
    trigger->writing = larger(trigger->writing, now - began);
    trigger->due = now + interval_of(trigger->options);
    trigger->step_ended += now - began;
}
