#include "sim/alarm.h"

#include <signal.h>
#include <stdatomic.h>

#include "base/clock.h"
#include "sim/start.h"
#include "sim/timetable.h"

#define SLOW_DISK \
    200e6 // bytes a second; of the world's memory, which is twice a checkpoint or more
#define SPARE_SHARE 0.02 // of the wall time, for launching and for ending

// The last files, the report among them, take less than this many seconds and checkpoints.
enum { ENDING_SECONDS = 30, ENDING_CHECKPOINTS = 10 };

static atomic_bool is_signalled;

static void note_signal(int number) {
    (void)number;
    is_signalled = true;
}

void alarm_listen(void) {
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = note_signal, .sa_flags = SA_RESTART},
              NULL);
}

static bool has_less_than(const RunOptions *options, double seconds) {
    return options->wall_time > 0 &&
           clock_seconds() + seconds >= options->launched + options->wall_time;
}

// Half of the time at least goes to work, so that a short limit still gets somewhere.
bool alarm_calls_stop(const RunOptions *options, double needed) {
    return is_signalled || has_less_than(options, smaller(needed + SPARE_SHARE * options->wall_time,
                                                          options->wall_time / 2));
}

static double interval_of(const RunOptions *options) {
    return options->checkpoint_interval > 0 ? options->checkpoint_interval
                                            : USUAL_CHECKPOINT_INTERVAL;
}

Alarm alarm_create(const World *world, const RunOptions *options, double earlier_setup) {
    double now = clock_seconds();
    return (Alarm){.options = options,
                   .due = now + interval_of(options),
                   .looked = now,
                   .setup = earlier_setup + now - options->started,
                   .writing = (double)estimate_world(world).memory / SLOW_DISK};
}

// The next chance is a step away. Steps and disks vary, so both get twice their time.
void alarm_wish(Alarm *alarm, World *world) {
    const RunOptions *options = alarm->options;
    double now = clock_seconds();
    alarm->longest_step = larger(alarm->longest_step, now - alarm->looked);
    alarm->looked = now;
    double time = timetable_time(world->scenario, world->steps);
    // Round a door that shuts, the routes are solved up to twice.
    bool reroutes = options->wall_time > 0 && site_is_outdated(&world->site, time);
    double next_step = alarm->longest_step + (reroutes ? 2 * alarm->setup : 0);
    world->wishes[WISH_CHECKPOINT] = now >= alarm->due;
    world->wishes[WISH_STOP] = alarm_calls_stop(options, 2 * (next_step + alarm->writing)) ||
                               (options->stop_at > 0 && time >= options->stop_at);
}

bool alarm_fears_ending(const Alarm *alarm) {
    return has_less_than(alarm->options, ENDING_SECONDS + ENDING_CHECKPOINTS * alarm->writing);
}

void alarm_reset(Alarm *alarm, double began) {
    double now = clock_seconds();
    alarm->writing = larger(alarm->writing, now - began);
    alarm->due = now + interval_of(alarm->options);
    alarm->looked += now - began;
}
