// summary.json, written by one rank. It appears whole or not at all.
#pragma once

#include "output/people_table.h"

// `crossings` are those of the last sample.
bool summary_write(const Scenario *scenario, const char *directory, const Summary *summary,
                   const Sample *last, const Remaining *remaining, Problem *problem);
