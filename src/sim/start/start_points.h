// Where the people of a group with an area start. A jittered lattice covers the area, each of its
// points has a random key, and the points with the lowest keys are taken. Every rank looks only at
// its own tiles, and the choice is the same on any number of ranks.
#pragma once

#include "core/backend/crowd.h"
#include "site/site.h"

typedef struct {
    uint64_t key;
    float x, y;
    int32_t tile, id;
} StartPoint;

typedef LIST(StartPoint) StartPoints;

// Collective. Keeps clear of walls and of the people already in the sorted crowd.
bool choose_start_points(const Site *site, const Crowd *crowd, int32_t group, StartPoints *points,
                         Error *error);
