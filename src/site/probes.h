// Where the crowd is measured for the maps: at one probe in each map cell, and at more where walls
// part the cell, so that no passage goes unseen.
#pragma once

#include "site/site.h"

typedef struct {
    float x, y;
    float per_area;       // as in `Probes`
    float cell_area;      // m² of floor in its cell
    uint16_t column, row; // of its cell in the tile
} Probe;

// Those of one cell follow each other.
typedef LIST(Probe) ProbeList;

// Appends those of one of the rank's own tiles.
void place_probes(const Site *site, int32_t tile, ProbeList *probes);
