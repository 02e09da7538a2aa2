// What the maps say in short: each floor's worst figures, and the site's worst spots.
#pragma once

#include "io/results/results.h"
#include "partition/comm/comm.h"

// The spots are the site's worst, and then the worst of each floor that has none of those.
enum { SITE_SPOTS = 30, MOST_SPOTS = 40 };

typedef struct {
    double peak_density, congested_time, peak_pressure; // the highest of any cell
    double congested_area;                              // m² where congestion was significant
} FloorCrowding;

typedef struct {
    double significant_time; // s above 4 per m² beyond which congestion is significant
    FloorCrowding *floors;   // release them with free()
    MapCell spots[MOST_SPOTS];
    int spot_count;
} Crowding;

// Collective. `duration` is the run's, in s.
Crowding crowding_find(const Comm *comm, const Scenario *scenario, const Ending *ending,
                       double duration);
