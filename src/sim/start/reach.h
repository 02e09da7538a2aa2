// Who and what has no way out, for `throng check --plot`.
#pragma once

#include "sim/check.h"
#include "site/world.h"

// Collective. The routes must be solved, and it marks whatever people have been placed. Rank 0 gets
// the marks of all ranks; release them with free().
Marks find_marks(const World *world);
