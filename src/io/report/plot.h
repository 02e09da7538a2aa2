// A picture of a scenario as it was understood: an SVG file with a panel for each floor.
#pragma once

#include <stddef.h>

#include "scenario/scenario.h"
#include "sim/figures.h"

// Refuses a path that holds anything but an earlier plot.
bool plot_check_path(const char *path, Error *error);
bool plot_write(const Scenario *scenario, Marks marks, const char *path, Error *error);
// Returns the m² from which no route leads out, on one floor, or on all for -1.
double unreachable_area(const Scenario *scenario, Marks marks, int floor);
