// Writes a simulation's frames and samples into the results when they are due. Every function is
// collective.
#pragma once

#include "io/results/results.h"
#include "sim/simulation.h"

typedef struct {
    Simulation *sim;
    Results *results;
    int64_t frames, rows_in_tables, flow_samples; // so far
} Recorder;

void recorder_archive(Recorder *recorder, Archive *archive);
// The first frame and sample.
bool record_start(Recorder *recorder, Error *error);
// The frames that fall within the step in hand, for `StepObserver.after_strides`.
bool record_frames(Recorder *recorder, Error *error);
// After a step.
bool record_sample(Recorder *recorder, Error *error);
