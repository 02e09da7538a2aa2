// report.html, made by one rank from the other files of a result.
#pragma once

#include <jansson.h>

#include "core/base/error.h"

// Writes a run's report, given its summary.json. `maps` is from grids_gather, or NULL to read them.
bool report_write(const char *directory, const json_t *summary, const json_t *maps, Error *error);
// Writes the report of the run or the study that the directory holds.
bool report_write_again(const char *directory, Error *error);
