// Puts the scenario's people into the rank's own tiles, in host memory.
#pragma once

#include "partition/halo/exchange.h"
#include "sim/measure/statistics.h"
#include "site/site.h"

typedef struct {
    const Site *site;
    Crowd *crowd;
    Exchange exchange;
    DepartureList early; // those who start inside an exit
    float longest_delay; // s, over all ranks
} Population;

// Collective. Needs `site` and an empty `crowd`. Refuses a group that does not fit its area, and a
// person with no way out.
bool populate(Population *population, Error *error);
