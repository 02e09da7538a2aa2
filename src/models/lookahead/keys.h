// The keys under `lookahead`, and the three models that share them.
#pragma once

#include "scenario/catalogue.h"

enum { LOOKAHEAD_MAX_LEVELS = 8 };

typedef struct {
    int levels;
    double interval;           // s that the first level looks ahead; each further one doubles it
    double refresh;            // s between two looks
    double coarsening;         // by which radii shrink and cells grow from level to level
    double separation;         // m, the widest gap within a cluster
    double max_inconsistency;  // m/s² at which no level is left; 0: never
    double blend_density[2];   // per m² at which the hybrid starts and ends turning continuous
    double blend_variation[2]; // the spread of velocities over their mean, and back to discrete
} LookaheadOptions;

extern const ModelTraits lookahead_traits, continuum_lookahead_traits, hybrid_traits;
extern const Extension lookahead_section;

static inline const LookaheadOptions *lookahead_options(const Scenario *scenario) {
    return (const LookaheadOptions *)scenario_storage(scenario, &lookahead_section);
}

static inline bool scenario_looks_ahead(const Scenario *scenario) {
    return scenario_uses_section(scenario, &lookahead_section);
}

// m within which people can matter to one who looks so many levels ahead.
double scenario_band_edge(const Scenario *scenario, int level);
