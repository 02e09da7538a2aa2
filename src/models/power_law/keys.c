#include "models/power_law_keys.h"

const ModelTraits power_law_traits = {
    .name = "power-law",
    .about = "People feel a force that falls with a power of the time to a collision.",
    .section = &power_law_section,
    .published_range = POWER_LAW_RANGE,
    .published_neighbours = SCENARIO_MAX_NEIGHBOURS,
    .speed_headroom = POWER_LAW_HEADROOM};
