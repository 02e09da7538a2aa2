// The people inside over time, for the page.
#pragma once

#include <jansson.h>

#include "core/base/error.h"

// Returns rows of a time, the people on the floors and those yet to come, or JSON null without
// inside.csv.
json_t *curve_read(const char *directory, const json_t *summary, Error *error);
