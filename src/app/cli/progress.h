// How far a run has come: one line redrawn on a terminal, a new line now and then in a log.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    double simulated_time; // s
    double stepping_time;  // s of wall clock
    int64_t people, inside;
    const char *backend;
} Progress;

// Starts zeroed but for `columns`.
typedef struct {
    int columns; // of the terminal; 0 for a log
    bool begun;
    Progress shown;
} ProgressLine;

void progress_show(const Progress *progress, ProgressLine *line);
// Clears the terminal's line for whatever comes next.
void progress_end(ProgressLine *line);
