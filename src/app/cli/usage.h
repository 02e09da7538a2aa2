// How commands and flags are written in messages, --help and the manuals.
#pragma once

#include "app/cli/commands.h"

typedef enum {
    USAGE_REQUIRED, // only what must be given
    USAGE_SHORT,    // with "[FLAG]..." in place of a long list of flags
    USAGE_FULL
} UsageLength;

// Release each result with free().
char *usage_of_command(Command command, UsageLength length); // "throng run SCENARIO -o DIR"
char *usage_of_flag(const Flag *flag);                       // "--plot [FILE.svg]"
char *usage_of_default(const Flag *flag);                    // "100", or NULL if there is none
