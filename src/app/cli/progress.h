// How far a run has come: one line redrawn on a terminal, a new line now and then in a log.
#pragma once

#include "api/run.h"

// Starts zeroed but for `columns`.
typedef struct {
    int columns; // of the terminal; 0 for a log
    bool begun;
    Progress shown;
} ProgressLine;

// For `RunOptions.on_progress`, with a ProgressLine as its context.
void progress_show(const Progress *progress, void *context);
// Clears the terminal's line for whatever comes next.
void progress_end(ProgressLine *line);
