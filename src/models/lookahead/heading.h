// The heading that gains most ground on a slope of density: eq. 2 of Golas et al., "Hybrid
// Long-Range Collision Avoidance for Crowd Simulation".
#pragma once

#include "core/geometry/vec.h"

enum { HEADING_ITERATIONS = 6 };

// The fundamental diagram: speed falls in a straight line up to the paper's highest density.
#define JAM_DENSITY 5.5F // per m²

// Maximises dot(preferred, v) * (1 + dot(pull, v)) over the unit disc by projected gradient ascent,
// in steps that are safe for its curvature. `preferred` has unit length.
INLINE Vec best_heading(Vec preferred, Vec pull, Vec guess) {
    Floats rate = 2.0F / (1.0F + 2.0F * length(pull));
    for (int iteration = 0; iteration < HEADING_ITERATIONS; iteration++) {
        Vec gradient =
            plus(times(preferred, 1.0F + dot(pull, guess)), times(pull, dot(preferred, guess)));
        guess = plus(guess, times(gradient, rate));
        guess = times(guess, 1.0F / maximum(length(guess), splat(1)));
    }
    return guess;
}
