// Takes frames, samples and looks for the maps when they are due. Every function is collective.
#pragma once

#include "sim/simulation.h"

typedef struct {
    Simulation *sim;
    Results *results;

    int64_t frames, rows_in_tables, flow_samples; // so far
    LIST(FrameRow) rows;
} Recorder;

void recorder_archive(Recorder *recorder, Archive *archive);
// The first frame and sample.
bool record_start(Recorder *recorder, Error *error);
// The frames that fall within a step that has been advanced but not settled.
bool record_frames(Recorder *recorder, Error *error);
// After a settled step.
bool record_sample(Recorder *recorder, bool last, Error *error);
