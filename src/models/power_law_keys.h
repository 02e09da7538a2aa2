// The keys under `power_law`, which the models `implicit` and `power-law` share.
#pragma once

#include "scenario/catalogue.h"

enum { POWER_LAW_MAX_MEMORY = 8 };

#define POWER_LAW_RANGE 7.0    // m, as published
#define POWER_LAW_HEADROOM 1.3 // times the free speed, at which people hurry out of the way

typedef struct {
    double strength, exponent;
    double cutoff;    // s
    double goal_rate; // 1/s
    double smoothing, barrier;
    int iterations, memory;
    double tolerance; // m/s
} PowerLawOptions;

// Each is defined in the keys.c of its own folder.
extern const ModelTraits implicit_traits, power_law_traits;
extern const Extension power_law_section;

static inline const PowerLawOptions *power_law_options(const Scenario *scenario) {
    return (const PowerLawOptions *)scenario_storage(scenario, &power_law_section);
}
