// What the results tell of the sources.
#pragma once

#include "facilities/facilities.h"
#include "facilities/sources/backlog.h"

// Returns the counts of each source, or NULL if there are no sources.
const Release *sources_releases(const Facilities *facilities);
