// What the page is shown of a stage. Places are local; the plan has the origin.
#pragma once

#include "app/sketch/stage.h"

typedef LIST(float) Numbers;

// Both give text for free(). The first is JSON, and the second the scenario's key `guidance`.
char *view_plan(const Stage *stage);
char *view_guidance(const Stage *stage);

// The time, the people inside, whether the run has ended, and `playing`. Then x and y of each
// mover. Then x, y, radius, floor and group of each person.
Numbers view_state(const Stage *stage, bool playing);

// Rows of places, from the south.
typedef struct {
    GuidanceRow first;
    int rows;
} Lattice;

// For each place, the route's direction and then the guidance, both zero where there is none.
Numbers view_field(const Stage *stage, Lattice lattice);
