// The tables over time, written by one rank as the run goes, so that one can watch them.
#pragma once

#include "output/csv.h"
#include "output/file.h"
#include "output/results.h"

// Starts zeroed.
typedef struct {
    File inside, flows, areas, backlog;
    Csv rows;
} Series;

bool series_open(Series *series, const Scenario *scenario, const char *directory, Problem *problem);
bool series_add(Series *series, const Scenario *scenario, const Sample *sample, Problem *problem);
// Takes one that is closed, or did not open.
bool series_close(Series *series, Problem *problem);
