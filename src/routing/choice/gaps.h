// Finds the narrow openings of a floor that the scenario does not name: doorways without a door
// line, mouths of corridors, and gaps in a row of pillars. It uses only the floor's shape, so every
// rank finds the same ones.
#pragma once

#include "core/base/memory.h"
#include "site/geometry.h"

typedef LIST(Edge) EdgeList;

// `named` holds the floor's exits, links and doors. The result leaves out the openings that they
// stand for. Release its items with free().
EdgeList find_gaps(const Shape *floor, const EdgeList *named);
