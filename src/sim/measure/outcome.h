// How the run ended for each of a rank's people.
#pragma once

#include "sim/simulation.h"

typedef struct {
    PersonRow *rows;
    size_t count;
    uint64_t hash;       // the sum of the rows' hashes, so that their order does not matter
    double last_arrival; // s
} Outcome;

// Those who arrived from this rank's tiles, and those still in them. Frees the crowd, which takes
// more memory than anything that follows.
Outcome collect_outcome(Simulation *sim);
// Collective. Over all ranks.
uint64_t outcome_hash(const Outcome *outcome);
