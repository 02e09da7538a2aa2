// From a handle that has only its options and its ranks to one that is ready to step. Every
// function is collective.
#pragma once

#include "api/handle.h"

// Loads the scenario, and tells the caller of it.
bool start_loading(ThrongSimulation *sim, const ThrongScenario *source, Error *error);
bool start_anew(ThrongSimulation *sim, const ThrongScenario *source, Error *error);
bool start_from_checkpoint(ThrongSimulation *sim, const ThrongScenario *expected, Error *error);
// Does a start-up that keeps nothing.
bool start_to_check(ThrongSimulation *sim, const ThrongScenario *source, const char *plot,
                    ThrongCheck *check, Error *error);
