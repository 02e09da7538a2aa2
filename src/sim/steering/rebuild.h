// Builds a simulation again for a scenario whose routes or speeds have been amended.
//
// The new one is made beside the old, so that a change can still be refused once its routes are
// known.
#pragma once

#include "sim/steering/steering.h"

// A change that is being tried.
typedef struct {
    Steered *steered;
    Scenario before;
    Simulation *sim; // the one to check and to change
} Trial;

// Call it before the scenario is amended.
Trial trial_begin(Steered *steered);
// Collective. Replaces the trial's simulation if the amendments need that.
bool trial_rebuild(Trial *trial, Error *error);
// Keeps the amendments and the trial's simulation, or undoes them. Returns `is_accepted`.
bool trial_end(Trial *trial, bool is_accepted);
