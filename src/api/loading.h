// Loads scenarios for the library. Every function is collective, and gives NULL on an error.
#pragma once

#include <jansson.h>

#include "api/handle.h"

Scenario *load_scenario(const Comm *comm, const ThrongScenario *source, Error *error);
// Loads a simulation's scenario again, from the files as they then were, with other guidance.
// `files` has the text of further files by name, and gets those that had to be read.
Scenario *load_with_guidance(const ThrongSimulation *sim, const char *guidance, json_t *files,
                             Error *error);

// Returns the hash of rank 0's files.
InputHash agreed_input_hash(const Comm *comm, const Scenario *scenario);
ThrongOutline outline_of(const Scenario *scenario, InputHash inputs);
