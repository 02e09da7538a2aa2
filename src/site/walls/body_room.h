// How much room a body has among a list of walls.
#pragma once

#include "site/walls/wall_index.h"

// Returns the distance from a point to the nearest wall, up to `enough`.
double room_at(const WallList *walls, Point point, double enough);
// Returns the width of the passage that a point is in, or INFINITY.
double width_at(const WallList *walls, Point point);
// Whether a point is well inside a passage that is narrower than `width`. The passage may bend.
bool is_in_passage(const WallList *walls, Point point, double width);
// Whether a body can slide along the whole way.
bool body_passes(const WallList *walls, Edge way, double radius);
