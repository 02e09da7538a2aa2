#include "models/headway/keys.h"

#include "scenario/schema/extension.h"

static const Key ROWS[] = {{NUMBER(HeadwayOptions, time_gap), RANGE(0.1, 5, "s"), .fallback = "1",
                            .about = "People stay this long behind whoever is in their way."},
                           {0}};
static const Keys KEYS = {.place = "under 'headway'", .rows = ROWS};

const Extension headway_section = {.key = {"headway", &SECTION_TYPE, .keys = &KEYS,
                                           .about = "These keys are for the model `headway`."},
                                   .storage_size = sizeof(HeadwayOptions)};

const ModelTraits headway_traits = {.name = "headway",
                                    .about = "People never step aside, and only slow down.",
                                    .section = &headway_section};
