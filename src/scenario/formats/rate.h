// Reads a rate as people write it, such as "660/h".
#pragma once

#include <stdbool.h>

// For messages, and as a pattern of JSON Schema.
#define RATE_FORMS "write it like 1.5 for each second, or like 82/min or 660/h"
#define RATE_PATTERN "^[0-9.eE+-]+ *(/|[pP][eE][rR]) *[sSmMhH][a-zA-Z]*$"

// True for a number over a second, a minute or an hour. It gives so many a second, rounded to the
// digits that results store, so that their copy of a scenario gives the same bits.
bool parse_rate(const char *text, double *per_second);
