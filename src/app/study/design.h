// A study's file: which variants of a scenario to run, and with which seeds.
#pragma once

#include "api/throng.h"
#include "core/base/error.h"
#include "scenario/pool.h"

typedef struct {
    const char *name;
    const char *folder; // within the study's directory
    SourceLine source;
    const char *written, *scenario; // its path as in the file, and from here
    const char **settings; // each "KEY=VALUE": the study's, the command line's, then its own
    int setting_count;
    char input_hash[17]; // once it has been loaded
} Variant;

typedef enum { TRAJECTORIES_FIRST, TRAJECTORIES_ALL, TRAJECTORIES_NONE } Trajectories;

typedef struct {
    const char *name;
    Variant *variants;
    int variant_count;
    int64_t *seeds;
    int seed_count;
    double precision; // the share by which the 95th percentile may be too low
    Trajectories trajectories;
    Pool pool;
} Design;

// What the command line adds.
typedef struct {
    const char *const *settings; // for all variants
    int setting_count;
    int seeds; // how many, in place of the file's; or 0
} DesignChanges;

enum { MOST_SEEDS = 100000 };

// The design needs design_free even after an error.
bool design_read(Design *design, const char *path, DesignChanges changes, Error *error);
void design_free(Design *design);
// Returns the scenario of one run, whose settings are in the pool.
ThrongScenario design_scenario(const Design *design, const Variant *variant, int seed_number,
                               Pool *pool);
// Puts the variant's name in front of an error's message.
void design_name_in_error(const Variant *variant, Error *error);
// Returns a run's folder within the study's directory. Release it with free().
char *design_run_folder(const Design *design, const Variant *variant, int seed_number);
