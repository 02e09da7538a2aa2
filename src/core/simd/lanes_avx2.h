// Eight lanes with AVX2. Included by lanes.h. Only the sign of a mask's lane counts.
#pragma once

#include <immintrin.h>

#include "core/simd/lanes_vector.h"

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

INLINE Mask mask_of_bits(uint32_t bits) {
    return (Mask)_mm256_sllv_epi32((__m256i)splat_int((int32_t)bits),
                                   (__m256i)(31 - lane_numbers()));
}

INLINE float lowest(Floats a) {
    __m128 four = _mm_min_ps(_mm256_castps256_ps128(a), _mm256_extractf128_ps(a, 1));
    __m128 two = _mm_min_ps(four, _mm_movehl_ps(four, four));
    return _mm_cvtss_f32(_mm_min_ss(two, _mm_movehdup_ps(two)));
}

INLINE float highest(Floats a) {
    return -lowest(-a);
}

// The lanes past `count` repeat the first.
INLINE Floats load_first(const float *from, int count) {
    if (count == LANES) {
        return load(from);
    }
    float first = 0;
    memcpy(&first, from, sizeof first);
    Mask loaded = lane_numbers() < count;
    return count == 1 ? splat(first)
                      : choose(loaded, _mm256_maskload_ps(from, (__m256i)loaded), splat(first));
}

INLINE void store_first(float *to, Floats a, int count) {
    if (count == LANES) {
        memcpy(to, &a, sizeof a);
    } else {
        _mm256_maskstore_ps(to, (__m256i)(lane_numbers() < count), a);
    }
}

// Moves the chosen lanes to the front.
INLINE Ints packed(Ints values, Mask chosen) {
    static const uint32_t ORDERS[256] = {
        0x0,     0x0,      0x1,      0x10,      0x2,      0x20,      0x21,      0x210,
        0x3,     0x30,     0x31,     0x310,     0x32,     0x320,     0x321,     0x3210,
        0x4,     0x40,     0x41,     0x410,     0x42,     0x420,     0x421,     0x4210,
        0x43,    0x430,    0x431,    0x4310,    0x432,    0x4320,    0x4321,    0x43210,
        0x5,     0x50,     0x51,     0x510,     0x52,     0x520,     0x521,     0x5210,
        0x53,    0x530,    0x531,    0x5310,    0x532,    0x5320,    0x5321,    0x53210,
        0x54,    0x540,    0x541,    0x5410,    0x542,    0x5420,    0x5421,    0x54210,
        0x543,   0x5430,   0x5431,   0x54310,   0x5432,   0x54320,   0x54321,   0x543210,
        0x6,     0x60,     0x61,     0x610,     0x62,     0x620,     0x621,     0x6210,
        0x63,    0x630,    0x631,    0x6310,    0x632,    0x6320,    0x6321,    0x63210,
        0x64,    0x640,    0x641,    0x6410,    0x642,    0x6420,    0x6421,    0x64210,
        0x643,   0x6430,   0x6431,   0x64310,   0x6432,   0x64320,   0x64321,   0x643210,
        0x65,    0x650,    0x651,    0x6510,    0x652,    0x6520,    0x6521,    0x65210,
        0x653,   0x6530,   0x6531,   0x65310,   0x6532,   0x65320,   0x65321,   0x653210,
        0x654,   0x6540,   0x6541,   0x65410,   0x6542,   0x65420,   0x65421,   0x654210,
        0x6543,  0x65430,  0x65431,  0x654310,  0x65432,  0x654320,  0x654321,  0x6543210,
        0x7,     0x70,     0x71,     0x710,     0x72,     0x720,     0x721,     0x7210,
        0x73,    0x730,    0x731,    0x7310,    0x732,    0x7320,    0x7321,    0x73210,
        0x74,    0x740,    0x741,    0x7410,    0x742,    0x7420,    0x7421,    0x74210,
        0x743,   0x7430,   0x7431,   0x74310,   0x7432,   0x74320,   0x74321,   0x743210,
        0x75,    0x750,    0x751,    0x7510,    0x752,    0x7520,    0x7521,    0x75210,
        0x753,   0x7530,   0x7531,   0x75310,   0x7532,   0x75320,   0x75321,   0x753210,
        0x754,   0x7540,   0x7541,   0x75410,   0x7542,   0x75420,   0x75421,   0x754210,
        0x7543,  0x75430,  0x75431,  0x754310,  0x75432,  0x754320,  0x754321,  0x7543210,
        0x76,    0x760,    0x761,    0x7610,    0x762,    0x7620,    0x7621,    0x76210,
        0x763,   0x7630,   0x7631,   0x76310,   0x7632,   0x76320,   0x76321,   0x763210,
        0x764,   0x7640,   0x7641,   0x76410,   0x7642,   0x76420,   0x76421,   0x764210,
        0x7643,  0x76430,  0x76431,  0x764310,  0x76432,  0x764320,  0x764321,  0x7643210,
        0x765,   0x7650,   0x7651,   0x76510,   0x7652,   0x76520,   0x76521,   0x765210,
        0x7653,  0x76530,  0x76531,  0x765310,  0x76532,  0x765320,  0x765321,  0x7653210,
        0x7654,  0x76540,  0x76541,  0x765410,  0x76542,  0x765420,  0x765421,  0x7654210,
        0x76543, 0x765430, 0x765431, 0x7654310, 0x765432, 0x7654320, 0x7654321, 0x76543210};
    Ints order = splat_int((int32_t)ORDERS[mask_bits(chosen)]) >> 4 * lane_numbers();
    return (Ints)_mm256_permutevar8x32_epi32((__m256i)values, (__m256i)order);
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

INLINE void gather_four(const Quad *from, Ints index, Floats *to) {
    const float *places[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        places[lane] = from[index[lane]].value;
    }
    load_fours(places, to);
}

INLINE void gather_eight(const Quad *from, const Ints *index, Floats *to) {
    const uint32_t *at = (const uint32_t *)(const void *)index;
    __asm__("" : "+r"(at) : "m"(*index)); // reading the lanes from memory beats extracting them
    for (int quad = 0; quad < 2; quad++) {
        const float *places[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            places[lane] = from[2 * (uint64_t)at[lane] + quad].value;
        }
        load_fours(places, to + 4 * quad);
    }
}

INLINE Ints look_up(const int32_t *table, int size, Ints index) {
    (void)size;
    return as_ints(gather((const float *)(const void *)table, index));
}
