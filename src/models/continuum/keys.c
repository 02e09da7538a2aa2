// The continuum model takes its numbers from the keys under `potential`.
#include "scenario/catalogue.h"

const ModelTraits continuum_traits = {.name = "continuum",
                                      .about = "People follow a [potential](#potential) that is "
                                               "solved through the crowd's density and flow.",
                                      .heeds_crowd = true,
                                      .is_unyielding = true};
