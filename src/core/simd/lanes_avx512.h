// Sixteen lanes, with masks in AVX-512's mask registers. Included by lanes.h.
#pragma once

#include <immintrin.h>

typedef float Floats __attribute__((vector_size(64)));
typedef int32_t Ints __attribute__((vector_size(64)));
typedef __mmask16 Mask;

INLINE Floats splat(float value) {
    return _mm512_set1_ps(value);
}
INLINE Ints splat_int(int32_t value) {
    return (Ints)_mm512_set1_epi32(value);
}
INLINE Ints lane_numbers(void) {
    return (Ints){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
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
    return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ);
}
INLINE Mask at_most(Floats a, Floats b) {
    return _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ);
}
INLINE Mask below_int(Ints a, Ints b) {
    return _mm512_cmplt_epi32_mask((__m512i)a, (__m512i)b);
}
INLINE Mask equal_int(Ints a, Ints b) {
    return _mm512_cmpeq_epi32_mask((__m512i)a, (__m512i)b);
}
INLINE Mask negate(Mask mask) {
    return (Mask)~mask;
}
INLINE uint32_t mask_bits(Mask mask) {
    return mask;
}
INLINE Mask mask_of_bits(uint32_t bits) {
    return (Mask)bits;
}
INLINE Floats choose(Mask mask, Floats yes, Floats no) {
    return _mm512_mask_blend_ps(mask, no, yes);
}
INLINE Floats minimum(Floats a, Floats b) {
    return _mm512_min_ps(a, b);
}
INLINE Floats maximum(Floats a, Floats b) {
    return _mm512_max_ps(a, b);
}
INLINE Floats root(Floats a) {
    return _mm512_sqrt_ps(a);
}
INLINE float lowest(Floats a) {
    return _mm512_reduce_min_ps(a);
}
INLINE float highest(Floats a) {
    return _mm512_reduce_max_ps(a);
}
INLINE int32_t lane_int(Ints a, int lane) {
    return a[lane];
}
INLINE Floats load(const float *from) {
    return _mm512_loadu_ps(from);
}

// The lanes past `count` repeat the first.
INLINE Floats load_first(const float *from, int count) {
    float first = 0;
    memcpy(&first, from, sizeof first);
    return _mm512_mask_loadu_ps(splat(first), (Mask)((1U << count) - 1), from);
}

INLINE void store_first(float *to, Floats a, int count) {
    _mm512_mask_storeu_ps(to, (Mask)((1U << count) - 1), a);
}
INLINE Floats gather(const float *from, Ints index) {
    return _mm512_i32gather_ps((__m512i)index, from, 4);
}

// Transposes the 4 × 4 block in each quarter of four vectors.
INLINE void transpose_quads(const __m512 *rows, Floats *to) {
    __m512 low[2] = {_mm512_unpacklo_ps(rows[0], rows[1]), _mm512_unpacklo_ps(rows[2], rows[3])};
    __m512 high[2] = {_mm512_unpackhi_ps(rows[0], rows[1]), _mm512_unpackhi_ps(rows[2], rows[3])};
    to[0] = _mm512_shuffle_ps(low[0], low[1], 0x44);
    to[1] = _mm512_shuffle_ps(low[0], low[1], 0xEE);
    to[2] = _mm512_shuffle_ps(high[0], high[1], 0x44);
    to[3] = _mm512_shuffle_ps(high[0], high[1], 0xEE);
}

// Gathers by loads and a transposition. On many CPUs that is faster than even one gather.
INLINE void load_fours(const float *const *from, Floats *to) {
    __m512 rows[4];
    for (int row = 0; row < 4; row++) {
        __m512 quads = _mm512_broadcast_f32x4(_mm_loadu_ps(from[row]));
        quads = _mm512_insertf32x4(quads, _mm_loadu_ps(from[row + 4]), 1);
        quads = _mm512_insertf32x4(quads, _mm_loadu_ps(from[row + 8]), 2);
        rows[row] = _mm512_insertf32x4(quads, _mm_loadu_ps(from[row + 12]), 3);
    }
    transpose_quads(rows, to);
}

INLINE void gather_four(const Quad *from, Ints index, Floats *to) {
    uint32_t at[LANES];
    memcpy(at, &index, sizeof at);
    __asm__("" : "+m"(at)); // reading the lanes back from memory beats extracting them
    const float *places[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        places[lane] = (const float *)(const void *)(from + at[lane]);
    }
    load_fours(places, to);
}

// Does the same for pairs of quads, which one load takes.
INLINE void gather_eight(const Quad *from, const Ints *index, Floats *to) {
    const uint32_t *at = (const uint32_t *)(const void *)index;
    __asm__("" : "+r"(at) : "m"(*index)); // as above
    __m512 rows[8];
    for (int row = 0; row < 8; row++) {
        __m256 low = _mm256_loadu_ps(from[2 * (uint64_t)at[row]].value);
        __m256 high = _mm256_loadu_ps(from[2 * (uint64_t)at[row + 8]].value);
        rows[row] = _mm512_insertf32x8(_mm512_castps256_ps512(low), high, 1);
    }
    Floats near[4];
    Floats far[4];
    transpose_quads(rows, near);
    transpose_quads(rows + 4, far);
    const Ints firsts = {0, 1, 2, 3, 16, 17, 18, 19, 8, 9, 10, 11, 24, 25, 26, 27};
    for (int k = 0; k < 4; k++) {
        to[k] = _mm512_permutex2var_ps(near[k], (__m512i)firsts, far[k]);
        to[k + 4] = _mm512_permutex2var_ps(near[k], (__m512i)(firsts + 4), far[k]);
    }
}

// Loads the first two numbers of each of LANES consecutive pairs of quads.
INLINE void load_heads(const Quad *from, Floats *to) {
    const Ints heads = {0, 8, 16, 24, 1, 9, 17, 25};
    const Ints pairs = {0, 1, 2, 3, 16, 17, 18, 19, 4, 5, 6, 7, 20, 21, 22, 23};
    __m512 fours[4];
    for (int64_t k = 0; k < 4; k++) {
        fours[k] = _mm512_permutex2var_ps(load(from[8 * k].value), (__m512i)heads,
                                          load(from[8 * k + 4].value));
    }
    __m512 low = _mm512_permutex2var_ps(fours[0], (__m512i)pairs, fours[1]);
    __m512 high = _mm512_permutex2var_ps(fours[2], (__m512i)pairs, fours[3]);
    to[0] = _mm512_shuffle_f32x4(low, high, 0x44);
    to[1] = _mm512_shuffle_f32x4(low, high, 0xEE);
}

INLINE __m512i look_up_32(const int32_t *table, Ints index) {
    return _mm512_permutex2var_epi32(_mm512_loadu_si512(table), (__m512i)index,
                                     _mm512_loadu_si512(table + LANES));
}

// Gathers from a short table. It must be readable up to a multiple of 32 entries, and to at least
// 64.
INLINE Ints look_up(const int32_t *table, int size, Ints index) {
    __m512i found = _mm512_mask_blend_epi32(
        below_int(index, splat_int(32)), look_up_32(table + 32, index), look_up_32(table, index));
    for (int first = 64; first < size; first += 32) {
        found = _mm512_mask_blend_epi32(below_int(index, splat_int(first)),
                                        look_up_32(table + first, index), found);
    }
    return (Ints)found;
}
