// What every kernel over the site may read: the people, the site and the clock. Coordinates are
// local.
//
// A feature with data of its own makes this the first member of its kernels' arguments.
#pragma once

#include "core/agents/people.h"
#include "core/backend/kernel.h"
#include "scenario/pace.h"
#include "site/site_data.h"

enum { MAX_NEIGHBOURS = 32 };

// The settings under the scenario's `model`.
typedef struct {
    float range; // m
    int32_t neighbours;
    float horizon, wall_horizon; // s
    float max_speed;             // m/s
    float most_slimming;         // the share of their radius that people can give up
} Avoidance;

typedef struct {
    int64_t departed;                  // people who have left from this rank's tiles
    int64_t max_overlap, max_slimming; // µm
    // The rest start anew in each step.
    int64_t walking_on; // the rank's own people who have left but are still followed
    union {
        struct {
            int64_t walking; // those under way
            // The sums of xx, xy and yy of their changes of velocity, in VELOCITY_CHANGE_UNITs.
            int64_t velocity_changes[3];
        };
        int64_t motion[4];
    };
} Census;
#define VELOCITY_CHANGE_UNIT 0x1p-26F // m²/s²

// The totals that kernels add to as people move.
typedef struct {
    Census *census;
    // Two for each counter: the crossings from its left to its right, and back. An exit has all of
    // its count in the first.
    int64_t *crossings;
} Tally;

enum { EVERY_MODEL = -1 };

typedef struct {
    People people; // this rank's own come first, and then the halo
    Scratch scratch;
    Quad *neighbour_data; // as of the sort, so that one tile may move before the next has steered
    int32_t *bin_start;   // for each bin of each tile, its first person; and the count at the end
    SiteData site_data;
    Conditions conditions;
    Tally tally;
    Avoidance avoidance;
    Pace pace;
    int32_t model;     // the model that this launch steers, or EVERY_MODEL if only one is in use
    uint32_t seed;     // a hash of the scenario's seed
    int32_t number;    // of the step, from 0
    float time;        // s, at the start of the step
    float duration;    // s
    bool anyone_waits; // someone's delay may not have passed
} KernelContext;
