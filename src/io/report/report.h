// report.html, made by one rank from the other files of a result.
#pragma once

#include <jansson.h>

#include "core/base/error.h"

// Of a run, given its summary.json. `maps` is from grids_gather; if NULL, they are read.
bool report_write(const char *directory, const json_t *summary, const json_t *maps, Error *error);
// Of a study, given its study.json.
bool report_write_study(const char *directory, const json_t *study, Error *error);
// Of whichever the directory holds.
bool report_write_again(const char *directory, Error *error);
