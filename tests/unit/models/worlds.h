// One world at a time, on one rank, and its dynamic potential.
#pragma once

#include "../scenario/support.h"
#include "routing/static/route_mesh.h"
#include "sim/parts.h"

extern Simulation *sim;

void start(const Scenario *scenario);
void take_steps(int count);
// Nodes are numbered by tile, row and column, without the rims.
int32_t node_count(void);
GridCell place_of(int32_t node);
double solved(int32_t layer, GridCell place);
