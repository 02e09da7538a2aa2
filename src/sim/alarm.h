// When a rank wishes for a checkpoint, or to stop at one.
#pragma once

#include "sim/run.h"
#include "sim/world.h"

// Seconds of wall clock.
typedef struct {
    const RunOptions *options;
    double due;    // when the next checkpoint is
    double looked; // when the last step ended
    double longest_step;
    double setup;   // of all sittings: no less than it takes to solve the routes
    double writing; // what a checkpoint takes: a guess, or the longest so far
} Alarm;

// From now on SIGUSR1 asks every run to stop.
void alarm_listen(void);
// Whether it has, or the wall time has less than that many seconds to spare.
bool alarm_calls_stop(const RunOptions *options, double needed);

Alarm alarm_create(const World *world, const RunOptions *options, double earlier_setup);
// Once a step, before its census.
void alarm_wish(Alarm *alarm, World *world);
// Whether the wall time might not last for the run's last files.
bool alarm_fears_ending(const Alarm *alarm);
// After a checkpoint that began at that time.
void alarm_reset(Alarm *alarm, double began);
