// Parses the command line by the tables in commands.c.
#pragma once

#include "api/throng.h"
#include "core/base/error.h"

typedef enum {
    COMMAND_RUN,
    COMMAND_CHECK,
    COMMAND_SKETCH,
    COMMAND_REPORT,
    COMMAND_STUDY,
    COMMAND_RESUME,
    COMMAND_BENCH,
    COMMAND_COUNT,
    // These two are asked for by a flag, so they have no row in COMMANDS.
    COMMAND_HELP,
    COMMAND_VERSION
} Command;

// Its text points into argv.
typedef struct {
    Command command;
    const char *subject;   // the scenario, the study, or the directory of a report or a resume
    const char **settings; // each "KEY=VALUE"
    int setting_count;
    ThrongOptions run;
    bool plots;
    const char *plot; // NULL for the default
    int seeds;        // 0: as the study says
    int part, parts, ranks_per_run;
    int people, steps, warm_up;
    const char *model, *csv; // or NULL
    int port;                // 0: a free one
} Arguments;

static inline ThrongScenario arguments_scenario(const Arguments *arguments) {
    return (ThrongScenario){.path = arguments->subject,
                            .settings = arguments->settings,
                            .setting_count = arguments->setting_count};
}

// Release `arguments` also after an error.
bool arguments_parse(int argc, char *const *argv, Arguments *arguments, Error *error);
void arguments_free(Arguments *arguments);
