// summary.json, made by one rank.
#pragma once

#include "io/results/findings.h"

json_t *summary_create(const Scenario *scenario, const Summary *summary, const Findings *findings,
                       json_t *additions);
// Writes the file, with the run's whole time and peak memory, which are known only now.
bool summary_publish(json_t *root, const Summary *summary, Output output, Error *error);
