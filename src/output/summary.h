// summary.json, made by one rank.
#pragma once

#include "output/findings.h"

json_t *summary_create(const Scenario *scenario, const Summary *summary, const Findings *findings);
// With the run's whole time in s, which only now is known.
bool summary_publish(json_t *root, double total_time, const char *directory, Problem *problem);
