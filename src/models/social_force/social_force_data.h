// The numbers of the social force model, as its kernel sees them.
#pragma once

#include "core/simd/inline.h"
#include "site/context.h"

// For each kg of a body.
typedef struct {
    float strength;   // m/s²
    float falloff;    // m
    float stiffness;  // 1/s²
    float friction;   // 1/(m s)
    float relaxation; // s
} SocialForce;

typedef struct {
    KernelContext context;
    SocialForce force;
} SocialForceArguments;

// The context must be that of a kernel that was launched with SocialForceArguments.
INLINE const SocialForce *force_of(const KernelContext *context) {
    return &((const SocialForceArguments *)(const void *)context)->force;
}
