// Four lanes on any CPU, or eight with AVX2, in the compiler's vector extension. Included by
// lanes.h.
#pragma once

typedef float Floats __attribute__((vector_size(4 * LANES)));
typedef int32_t Ints __attribute__((vector_size(4 * LANES)));
typedef Ints Mask;

INLINE Ints splat_int(int32_t value) {
    return (Ints){0} + value;
}
INLINE Ints as_ints(Floats a) {
    return (Ints)a;
}
INLINE Floats as_floats(Ints bits) {
    return (Floats)bits;
}
INLINE Ints to_ints(Floats a) {
    return __builtin_convertvector(a, Ints);
}
INLINE Floats to_floats(Ints a) {
    return __builtin_convertvector(a, Floats);
}
INLINE Mask below(Floats a, Floats b) {
    return a < b;
}
INLINE Mask at_most(Floats a, Floats b) {
    return a <= b;
}
INLINE Mask below_int(Ints a, Ints b) {
    return a < b;
}
INLINE Mask equal_int(Ints a, Ints b) {
    return a == b;
}
INLINE Mask negate(Mask mask) {
    return ~mask;
}
INLINE int32_t lane_int(Ints a, int lane) {
    return a[lane];
}
INLINE Floats load(const float *from) {
    Floats a;
    memcpy(&a, from, sizeof a);
    return a;
}

#if LANES == 8
#include <immintrin.h>

INLINE Floats splat(float value) {
    return _mm256_set1_ps(value);
}
INLINE Ints lane_numbers(void) {
    return (Ints){0, 1, 2, 3, 4, 5, 6, 7};
}
INLINE uint32_t mask_bits(Mask mask) {
    return (uint32_t)_mm256_movemask_ps((Floats)mask);
}
INLINE Floats choose(Mask mask, Floats yes, Floats no) {
    return _mm256_blendv_ps(no, yes, (Floats)mask);
}
INLINE Floats minimum(Floats a, Floats b) {
    return _mm256_min_ps(a, b);
}
INLINE Floats maximum(Floats a, Floats b) {
    return _mm256_max_ps(a, b);
}
INLINE Floats root(Floats a) {
    return _mm256_sqrt_ps(a);
}
INLINE Floats gather(const float *from, Ints index) {
    return _mm256_i32gather_ps(from, (__m256i)index, 4);
}

// As `pack_lanes`, for half of them.
INLINE int pack_four(int32_t *to, __m128 values, uint32_t chosen) {
    // For each choice, the lanes to take, two bits each.
    static const uint8_t ORDERS[16] = {0, 0, 1, 4, 2, 8, 9, 36, 3, 12, 13, 52, 14, 56, 57, 228};
    __m128i order = _mm_srlv_epi32(_mm_set1_epi32(ORDERS[chosen]), _mm_setr_epi32(0, 2, 4, 6));
    _mm_storeu_ps((float *)(void *)to, _mm_permutevar_ps(values, order));
    return __builtin_popcount(chosen);
}

INLINE void load_fours(const float *const *from, Floats *to) {
    __m256 rows[4];
    for (int row = 0; row < 4; row++) {
        rows[row] = _mm256_loadu2_m128(from[row + 4], from[row]);
    }
    __m256 low[2] = {_mm256_unpacklo_ps(rows[0], rows[1]), _mm256_unpacklo_ps(rows[2], rows[3])};
    __m256 high[2] = {_mm256_unpackhi_ps(rows[0], rows[1]), _mm256_unpackhi_ps(rows[2], rows[3])};
    to[0] = _mm256_shuffle_ps(low[0], low[1], 0x44);
    to[1] = _mm256_shuffle_ps(low[0], low[1], 0xEE);
    to[2] = _mm256_shuffle_ps(high[0], high[1], 0x44);
    to[3] = _mm256_shuffle_ps(high[0], high[1], 0xEE);
}
#else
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
#endif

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
