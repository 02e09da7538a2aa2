// Makes a change to a run, and logs it.
//
// A change is a JSON object, whether it comes from a call or from a replayed log. It is made from
// the very text that is logged, so a replay cannot differ from the run by a rounding.
#pragma once

#include <jansson.h>

#include "api/handle.h"

// Returns a change of that kind, to which the caller adds its other keys.
json_t *change_new(const char *kind);
// Collective. It takes over the change.
bool change_make(ThrongSimulation *sim, json_t *change, Error *error);
// Collective. Gives a run that is being restored the guidance that it had.
bool change_restore_guidance(const ThrongSimulation *sim, Run *run, Error *error);
