// The command line. Flags are never abbreviated, so that a new one cannot break a script.
#pragma once

#include "api/run.h"

typedef enum {
    COMMAND_HELP,
    COMMAND_VERSION,
    COMMAND_RUN,
    COMMAND_CHECK,
    COMMAND_SKETCH,
    COMMAND_REPORT,
    COMMAND_STUDY,
    COMMAND_RESUME,
    COMMAND_BENCH
} Command;

// Its text points into argv.
typedef struct {
    Command command;
    const char *subject;   // the scenario, the study, or the directory of a report or a resume
    const char **settings; // each "KEY=VALUE"
    int setting_count;
    RunOptions run;
    bool plots;
    const char *plot; // NULL for the default
    int seeds;        // 0: as the study says
    int part, parts, ranks_per_run;
    int people, steps, warm_up;
    const char *model, *csv; // or NULL
    int port;                // 0: a free one
} Arguments;

// Release `arguments` also after an error.
bool arguments_parse(int argc, char *const *argv, Arguments *arguments, Error *error);
void arguments_free(Arguments *arguments);
