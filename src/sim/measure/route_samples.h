// Which way a group's route and guidance point at given places, for drawing them.
#pragma once

#include "sim/simulation.h"

// Each vector is zero where there is none.
typedef struct {
    Point place;
    Point direction, guidance;
} RouteSample;

// Collective. The route is that of the group's first agent class.
void sample_routes(Simulation *sim, int group, int floor, RouteSample *samples, size_t count);
