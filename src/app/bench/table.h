// The CSV file to which each measurement adds a row. One rank calls these, and several jobs may
// share a file.
#pragma once

#include "app/bench/bench.h"

// What was measured.
typedef struct {
    const char *site;     // the scenario's path; empty for the built-in site
    const char *settings; // those of --set
    const char *model;
    int64_t people;
    double step; // s
    int warm_up;
    int rebalance; // as in `RunOptions`
} Subject;

// Refuses a file that holds anything else, or that could not be written. Changes nothing.
bool table_check(const char *path, Error *error);
// Adds the whole row or nothing, and the header if the file is new or empty.
bool table_append(const char *path, const Subject *subject, const Measurement *measurement,
                  Error *error);
