// What a study's directory holds of each run. That alone says where the study stopped.
#pragma once

#include <jansson.h>

#include "app/study/design.h"

typedef enum {
    RUN_MISSING, // or broken off
    RUN_DONE,
    RUN_OUTDATED, // done, but with another scenario or version of Throng, or unreadable
} RunState;

// `*summary` is that of a run that is done, for the caller to release; or else NULL.
RunState run_state(const Design *design, const Variant *variant, int seed_number,
                   const char *directory, json_t **summary);
// Release it with free().
char *run_directory(const Design *design, const Variant *variant, int seed_number,
                    const char *directory);
