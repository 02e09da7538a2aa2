// What the page is shown of a live run. Coordinates are local, and the plan has the origin.
#pragma once

#include "app/sketch/live_run.h"
#include "core/base/memory.h"

typedef LIST(float) Numbers;

// Both give text for free(). The first is JSON, and the second the scenario's key `guidance`.
char *view_plan(const LiveRun *run);
char *view_guidance(const LiveRun *run);

// Returns the time, the people inside, whether the run has ended, and `playing`. Then come x and y
// of each mover, and then x, y, radius, floor and group of each person.
Numbers view_state(const LiveRun *run, bool playing);

// Rows of places, from the south.
typedef struct {
    int floor, group;
    ThrongPoint first;
    double pitch; // m
    int columns, rows;
} Lattice;

// Returns the route's direction and then the guidance for each place. Each is zero where there is
// none.
Numbers view_field(const LiveRun *run, Lattice lattice);
