// Where the crowd is measured for the maps: at one probe in each map cell, and at more where walls
// divide the cell, so that no passage goes unseen.
#pragma once

#include "site/site.h"

enum { WHOLE_CELL = 1 << 15 };

typedef struct {
    uint8_t column, row; // in its tile
    uint16_t floor;      // the share of it that is floor, of WHOLE_CELL
} ProbeCell;

typedef struct {
    float x, y;
    float per_area; // as in `Probes`
    ProbeCell cell;
} MapProbe;

// The probes of one cell follow each other.
typedef LIST(MapProbe) ProbeList;

// Appends the probes of one of the rank's own tiles.
void place_probes(const Site *site, int32_t tile, ProbeList *probes);
