// Where people who want to go on get nowhere, and for how long.
#pragma once

#include "core/backend/crowd.h"
#include "io/results/results.h"
#include "site/site.h"

typedef struct {
    const Site *site;
    Buffer standstills;
    Stall *latest, *longest; // by the rank's own tile
    double looked_at;        // s
} StallWatch;

void stalls_create(StallWatch *watch, const Site *site);
void stalls_free(StallWatch *watch, Backend *backend);
// For a sorted crowd. Does nothing unless a look is due.
void stalls_look(StallWatch *watch, const Crowd *crowd, const KernelContext *step);
// Collective.
void stalls_summarise(const StallWatch *watch, Summary *summary);
