// The keys under `personal_space`.
#pragma once

#include "scenario/catalogue.h"

typedef struct {
    double idle_radius, moving_radius; // m
    double stretch;                    // m for each m/s
    double pull, resistance, variety;
} PersonalSpaceOptions;

extern const ModelTraits personal_space_traits;
extern const Extension personal_space_section;

static inline const PersonalSpaceOptions *personal_space_options(const Scenario *scenario) {
    return (const PersonalSpaceOptions *)scenario_storage(scenario, &personal_space_section);
}
