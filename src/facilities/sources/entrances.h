// The places at which a source can release people. The same on every rank.
#pragma once

#include "site/site.h"

typedef LIST(Point) Entrances;

// Collective. Lists places in the source's area, or checks those of its listed people. Refuses one
// that has no way out.
bool find_entrances(const Site *site, int32_t group, Entrances *entrances, Error *error);
