// Where people who want to go on make no progress, and for how long.
#pragma once

#include "sim/figures.h"
#include "site/world.h"

typedef struct {
    const Site *site;
    Buffer tile_stalls;
    Stall *latest, *longest; // by the rank's own tile
    double checked_at;       // s
} StallWatch;

void stalls_create(StallWatch *watch, const Site *site);
void stalls_free(StallWatch *watch, Backend *backend);
// The crowd must be sorted. It does nothing unless a check is due.
void stalls_update(StallWatch *watch, World *world);
// Collective. Rank 0 gets the worst stall of each tile, up to a bound, with their kinds unknown.
// Release them with free().
StallFinding *stalls_gather(const StallWatch *watch, bool anyone_is_left, size_t *count);
// Sorts the stalls, copies the STALLS_LISTED worst at most, and returns their number.
int stalls_list_worst(StallFinding *stalls, size_t count, StallFinding *worst);
