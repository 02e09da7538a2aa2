// A team shares one work item of a BY_TEAM kernel. On a GPU it is a warp, and on a CPU a single
// thread. Its members take turns at the item's runs of lanes. All of them must make each call
// here that combines or waits, and after it they see what the others wrote before.
#pragma once

#include "core/simd/lanes.h"

#ifdef __CUDA_ARCH__
#define WHOLE_WARP 0xFFFFFFFFU

INLINE int32_t team_size(void) {
    return warpSize;
}

INLINE int32_t team_rank(void) {
    return (int32_t)threadIdx.x;
}

INLINE void team_wait(void) {
    __syncwarp();
}

INLINE bool team_any(bool own) {
    team_wait();
    return __any_sync(WHOLE_WARP, own);
}

// Returns the value of the member whose rank differs in these bits.
#define PARTNERS(value, bits) __shfl_xor_sync(WHOLE_WARP, value, bits)
#else
INLINE int32_t team_size(void) {
    return 1;
}

INLINE int32_t team_rank(void) {
    return 0;
}

INLINE void team_wait(void) {
}

INLINE bool team_any(bool own) {
    return own;
}

#define PARTNERS(value, bits) (value)
#endif

INLINE uint64_t team_or(uint64_t own) {
    team_wait();
    for (int32_t bits = 1; bits < team_size(); bits *= 2) {
        uint64_t other = PARTNERS(own, bits);
        own |= other;
    }
    return own;
}

INLINE float team_lowest(float own) {
    team_wait();
    for (int32_t bits = 1; bits < team_size(); bits *= 2) {
        float other = PARTNERS(own, bits);
        own = other < own ? other : own;
    }
    return own;
}

// A member's runs start at team_start(), and are team_stride() apart.
INLINE int32_t team_start(void) {
    return team_rank() * LANES;
}

INLINE int32_t team_stride(void) {
    return team_size() * LANES;
}
