// The keys under `rvo`.
#pragma once

#include "scenario/catalogue.h"

typedef struct {
    double caution; // m
    int samples;
} RvoOptions;

extern const ModelTraits rvo_traits;
extern const Extension rvo_section;

static inline const RvoOptions *rvo_options(const Scenario *scenario) {
    return (const RvoOptions *)scenario_storage(scenario, &rvo_section);
}
