// What the results tell of the sources.
#pragma once

#include "facilities/facilities.h"
#include "facilities/sources/backlog.h"

// One for each source, or NULL where there are none.
const Release *sources_releases(const Facilities *facilities);
