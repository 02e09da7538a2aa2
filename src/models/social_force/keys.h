// The keys under `social_force`.
#pragma once

#include "scenario/catalogue.h"

typedef struct {
    double strength;   // N
    double falloff;    // m
    double stiffness;  // kg/s²
    double friction;   // kg/(m s)
    double mass;       // kg
    double relaxation; // s
} SocialForceOptions;

extern const ModelTraits social_force_traits;
extern const Extension social_force_section;

static inline const SocialForceOptions *social_force_options(const Scenario *scenario) {
    return (const SocialForceOptions *)scenario_storage(scenario, &social_force_section);
}
