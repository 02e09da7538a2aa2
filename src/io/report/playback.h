// The trajectory, thinned and packed for the page.
#pragma once

#include <jansson.h>

#include "core/base/error.h"

// Returns JSON null without a trajectory, and JSON false if the first frame alone has more rows
// than a report may read.
json_t *playback_read(const char *directory, const json_t *summary, Error *error);
