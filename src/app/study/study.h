// Runs what a study still lacks, and sums it up.
#pragma once

#include "app/client/client.h"
#include "app/study/design.h"

typedef struct {
    const Variant *variant;
    int64_t seed;
    int number, count;      // from 1, among the runs that this call has to do
    const Outcome *outcome; // NULL if it failed
    const Error *error;
    const Error *damage; // of a checkpoint that could not be used
} RunReport;

typedef struct {
    const Comm *comm;
    ThrongOptions run; // its output is the study's, and `force` repeats outdated runs
    int part, parts;   // from 1: the share of the runs that falls to this call
    int ranks_per_run;
    // It is called on rank 0, before the first run.
    void (*on_start)(const Design *design, int runs, int done, int teams);
    // It is called after each run, on the first rank of the team that did it.
    void (*on_run)(const RunReport *report);
} StudyOptions;

// Collective. Rank 0 gets study.json in `*digest` and must release it, and the others get NULL.
// `*is_stopped` is set if it was asked to stop with runs left to do.
bool study_run(Design *design, const StudyOptions *options, json_t **digest, bool *is_stopped,
               Error *error);
