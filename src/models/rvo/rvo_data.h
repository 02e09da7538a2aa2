// The numbers of the sampled RVO model, as its kernel sees them.
#pragma once

#include "core/simd/inline.h"
#include "site/context.h"

typedef struct {
    float caution; // m
    int32_t samples;
} Sampling;

typedef struct {
    KernelContext context;
    Sampling sampling;
} RvoArguments;

// The context must be that of a kernel that was launched with RvoArguments.
INLINE const Sampling *sampling_of(const KernelContext *context) {
    return &((const RvoArguments *)(const void *)context)->sampling;
}
