// The site that `throng bench` builds for itself: a square of halls that are all alike, so that a
// person costs the same however many there are.
#pragma once

#include "scenario/scenario.h"

enum { HALLS_MOST_PEOPLE = 128000000 }; // as many as fill the widest site

// Works like `scenario_load`, but reads no file.
Scenario *halls_load(int people, const char *const *settings, int setting_count, Error *error);
