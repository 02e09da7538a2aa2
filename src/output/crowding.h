// What the maps say in short: each floor's worst figures, and the site's worst spots.
#pragma once

#include "output/results.h"

#define SIGNIFICANT_SHARE 0.1 // of the evacuation: IMO's limit on the time above 4 per m²
// The site's worst, and then the worst of each floor that has none of those.
enum { SITE_SPOTS = 30, MOST_SPOTS = 40 };

typedef struct {
    double peak_density, congested_time, peak_pressure; // the highest of any cell
    double congested_area;                              // m² where congestion was significant
} FloorCrowding;

typedef struct {
    FloorCrowding *floors; // release them with free()
    MapCell spots[MOST_SPOTS];
    int spot_count;
} Crowding;

// Collective. `duration` is the run's, in s.
Crowding crowding_find(const Scenario *scenario, const Ending *ending, double duration);
