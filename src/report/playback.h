// The trajectory, thinned and packed for the page.
#pragma once

#include <jansson.h>

#include "base/problem.h"

// Null without a trajectory.
json_t *playback_read(const char *directory, const json_t *summary, Problem *problem);
