// ORCA has no keys besides those that all models share.
#include "scenario/catalogue.h"

const ModelTraits orca_traits = {
    .name = "orca", .about = "People choose velocities by optimal reciprocal collision avoidance."};
