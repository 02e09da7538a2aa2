// Tells whether two runs had the same scenario, but for the seed and the trajectory's frame rate.
#pragma once

#include "scenario/scenario.h"

typedef struct {
    char text[17]; // hexadecimal
} InputHash;

// The hash covers the scenario with its defaults, and the bytes of every file that it names.
InputHash input_hash(const Scenario *scenario);
