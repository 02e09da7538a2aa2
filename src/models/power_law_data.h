// The power law of the time to collision, which two models are built on, as kernels see it.
#pragma once

// The numbers of Karamouzas et al., "Implicit Crowds".
typedef struct {
    float strength, exponent; // k and p of the power law
    float cutoff;             // s, τ0
    float goal_rate;          // 1/s, ξ
    float smoothing;          // ε
    float cone_edge;          // the root of 1 - ε²
    float barrier;            // η
    float least_rate;         // 1/s; a collision further off has no energy
    float tolerance;          // m/s
} PowerLaw;
