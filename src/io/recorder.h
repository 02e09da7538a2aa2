// Writes a simulation's frames and samples into the results when they are due. Every function is
// collective.
#pragma once

#include "io/results/results.h"
#include "sim/simulation.h"

typedef struct {
    Simulation *sim;
    Results *results;
    int64_t frames, rows_in_tables, flow_samples; // so far
    int64_t last_row_at, last_flows_at;           // steps
} Recorder;

void recorder_archive(Recorder *recorder, Archive *archive);
// Writes the first frame and sample.
bool record_start(Recorder *recorder, Error *error);
// Writes the frames that fall within the current step. It is meant for
// `StepObserver.after_strides`.
bool record_frames(Recorder *recorder, Error *error);
// Writes a sample after a step, if one is due.
bool record_sample(Recorder *recorder, Error *error);
// Writes the last sample, unless that was due anyway.
bool record_end(Recorder *recorder, Error *error);
