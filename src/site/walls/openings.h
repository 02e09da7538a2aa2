// Cuts a floor's exits and links into its outline.
#pragma once

#include "site/walls/layout.h"

// Gives the floor's walls, as in `FloorLayout`; release their items with free(). `lines` are the
// floor's, in the order of their counters. Adds to them, and to the layout's shared doors.
WallList openings_cut(Layout *layout, int floor, LineList *lines);
