#include "models/power_law_keys.h"

const ModelTraits implicit_traits = {
    .name = "implicit",
    .about = "Each step minimises an energy of the times to collision among everyone in range, so "
             "bodies never overlap.",
    .section = &power_law_section,
    .published_range = POWER_LAW_RANGE,
    .patience = 20, // long, since rigid bodies are what this model is chosen for
    // Its barrier stops a body before a smaller gap would turn it away from a door's jamb.
    .least_wall_gap = 0.17,
    .speed_headroom = POWER_LAW_HEADROOM,
    .why_unmixed = "solves for everyone at once"};
