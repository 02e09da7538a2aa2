// A study's `set`, as the arguments of --set.
#pragma once

#include "scenario/formats/node.h"

typedef LIST(const char *) Settings;

// Appends a "KEY=VALUE" for each key of the map, which may be NULL.
bool settings_add(Settings *settings, const Node *map, Pool *pool, Error *error);
