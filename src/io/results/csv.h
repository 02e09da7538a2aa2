// CSV text built in memory. Each field ends in a comma, which the end of its row replaces.
#pragma once

#include <stdint.h>

#include "core/base/text_buffer.h"

// Starts zeroed. Release it with free(csv.items).
typedef TextBuffer Csv;

// Decimals: finer than the engine resolves, yet coarse enough to hide a float's rounding.
enum { CSV_TIME_DECIMALS = 6, CSV_DECIMALS = 4 };

// A user's text: quoted where needed, and behind an apostrophe where it would start a formula.
void csv_text(Csv *csv, const char *text);
void csv_integer(Csv *csv, int64_t value);
// Rounded to at most 9 `decimals`, without trailing zeros. Empty where it is not finite.
void csv_number(Csv *csv, double value, int decimals);
void csv_end_row(Csv *csv);
