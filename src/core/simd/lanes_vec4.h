// Four lanes on any CPU. Included by lanes.h.
#pragma once

#include "core/simd/lanes_vector.h"

INLINE Floats splat(float value) {
    return (Floats){value, value, value, value};
}
INLINE Ints lane_numbers(void) {
    return (Ints){0, 1, 2, 3};
}
INLINE uint32_t mask_bits(Mask mask) {
    Ints bits = mask & (Ints){1, 2, 4, 8};
    return (uint32_t)(bits[0] | bits[1] | bits[2] | bits[3]);
}
INLINE Floats choose(Mask mask, Floats yes, Floats no) {
    return (Floats)((mask & (Ints)yes) | (~mask & (Ints)no));
}
INLINE Floats minimum(Floats a, Floats b) {
    return choose(a < b, a, b);
}
INLINE Floats maximum(Floats a, Floats b) {
    return choose(a > b, a, b);
}
INLINE Floats root(Floats a) {
    return (Floats){sqrtf(a[0]), sqrtf(a[1]), sqrtf(a[2]), sqrtf(a[3])};
}
INLINE Floats gather(const float *from, Ints index) {
    float values[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        memcpy(values + lane, from + index[lane], sizeof(float));
    }
    return load(values);
}

INLINE void load_fours(const float *const *from, Floats *to) {
    for (int k = 0; k < 4; k++) {
        to[k] = (Floats){from[0][k], from[1][k], from[2][k], from[3][k]};
    }
}

INLINE Mask mask_of_bits(uint32_t bits) {
    Ints own = splat_int(1) << lane_numbers();
    return (splat_int((int32_t)bits) & own) == own;
}

INLINE void gather_four(const Quad *from, Ints index, Floats *to) {
    const float *places[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        places[lane] = from[index[lane]].value;
    }
    load_fours(places, to);
}

INLINE Ints look_up(const int32_t *table, int size, Ints index) {
    (void)size;
    return as_ints(gather((const float *)(const void *)table, index));
}

INLINE float lowest(Floats a) {
    float result = a[0];
    for (int lane = 1; lane < LANES; lane++) {
        result = a[lane] < result ? a[lane] : result;
    }
    return result;
}

INLINE float highest(Floats a) {
    return -lowest(-a);
}

// The lanes past `count` repeat the first.
INLINE Floats load_first(const float *from, int count) {
    return count == LANES ? load(from) : gather(from, lane_numbers() & (lane_numbers() < count));
}

INLINE void store_first(float *to, Floats a, int count) {
    if (count == LANES) {
        memcpy(to, &a, sizeof a);
    } else {
        memcpy(to, &a, (size_t)count * sizeof(float));
    }
}
