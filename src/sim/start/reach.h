// Who and what has no way out, for `throng check --plot`.
#pragma once

#include "sim/check.h"
#include "site/world.h"

// Collective. Needs solved routes, and takes whatever people have been placed. Rank 0 gets the
// marks of all; release them with free().
Marks find_marks(const World *world);
