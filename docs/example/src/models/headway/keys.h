// The keys under `headway`.
#pragma once

#include "scenario/catalogue.h"

typedef struct {
    double time_gap; // s
} HeadwayOptions;

extern const Extension headway_section;
