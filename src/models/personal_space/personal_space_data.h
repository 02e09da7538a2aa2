// The numbers of the personal space model, as its kernel sees them.
#pragma once

#include "core/simd/inline.h"
#include "site/context.h"

typedef struct {
    float idle_radius, moving_radius; // m
    float stretch;                    // s
    float pull, resistance, variety;
} SpaceLaw;

typedef struct {
    KernelContext context;
    SpaceLaw space_law;
} PersonalSpaceArguments;

// For the context of a kernel that was launched with these arguments.
INLINE const SpaceLaw *space_law_of(const KernelContext *context) {
    return &((const PersonalSpaceArguments *)(const void *)context)->space_law;
}
