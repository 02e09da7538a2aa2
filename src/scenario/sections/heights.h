#pragma once

#include "scenario/schema/loader.h"

enum { MAX_HEIGHTS = 1 << 26 };
#define MAX_HEIGHT 1e4 // m

// An Esri ASCII grid. Leaves the rows from the north, and the box in the user's coordinates.
bool read_height_file(Loader *loader, const char *path, SourceLine named_at, Heightfield *field);
