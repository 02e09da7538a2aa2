// The numbers of the social force, sampled RVO and personal space models, as kernels see them.
#pragma once

#include "core/geometry/primitives.h"

// For each kg of a body.
typedef struct {
    float strength;   // m/s²
    float falloff;    // m
    float stiffness;  // 1/s²
    float friction;   // 1/(m s)
    float relaxation; // s
} SocialForce;

typedef struct {
    float caution; // m
    int32_t samples;
} Sampling;

typedef struct {
    float idle_radius, moving_radius; // m
    float stretch;                    // s
    float pull, resistance, variety;
} SpaceLaw;

typedef struct {
    SocialForce force;
    Sampling sampling;
    SpaceLaw space;
    uint32_t salt; // from the seed
} Steering;
