// CSV text built in memory. Each field ends in a comma, which the end of its row replaces.
#pragma once

#include <stdint.h>

#include "core/base/text_buffer.h"

// Starts zeroed. Release it with free(csv.items).
typedef TextBuffer Csv;

// These decimals are finer than the engine resolves, yet coarse enough to hide a float's rounding.
enum { CSV_TIME_DECIMALS = 6, CSV_DECIMALS = 4 };

// Adds a user's text. It is quoted where needed, and gets an apostrophe where it would start a
// formula.
void csv_text(Csv *csv, const char *text);
void csv_integer(Csv *csv, int64_t value);
// Adds a number, rounded to at most 9 `decimals` and without trailing zeros. The field is empty if
// it is not finite.
void csv_number(Csv *csv, double value, int decimals);
void csv_end_row(Csv *csv);
