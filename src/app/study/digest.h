// Writes study.json, runs.csv and the report from whichever runs are done. One rank calls these.
#pragma once

#include <jansson.h>

#include "app/study/design.h"

// Refuses a directory in which those files would replace others.
bool digest_check_directory(const char *directory, Error *error);
// Returns study.json, or NULL on an error. Parts of a study may call it at the same time.
json_t *digest_write(const Design *design, const char *directory, Error *error);
