// Converts coordinates in other units than metres, and refuses plans that seem to need that.
#pragma once

#include "scenario/schema/loader.h"

enum { CENTIMETRES = 100, MILLIMETRES = 1000 }; // to the metre

extern const char *const UNITS[]; // the choices of `units`

// Reads `units` and `file_units`, and turns the coordinates in the tree into metres.
bool read_units(const Section *top);
// "m", "cm" or "mm".
const char *unit_name(double per_metre);

// These checks apply only where the scenario names no units.

// Once the floors, links, exits and groups are known.
bool check_drawn_in_metres(const Section *top);
// For obstacles that lie clear of their floor.
bool check_obstacles_in_metres(const Section *item, Box obstacles, Box floor);
// The end of a message about a plan that is too large to be in metres.
const char *ask_for_units(Loader *loader, Point size, double per_metre);
