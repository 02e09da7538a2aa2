// The lane types that every kernel is written over: each SIMD lane holds one person.  Floats and
// Ints take C's arithmetic operators, with plain numbers on either side. Masks take &, | and ^.
// Everything else is a function, defined once for each width. Each one is exact in IEEE arithmetic,
// so a lane's result is the same at every width. Kernels must keep to that too: work that is
// skipped when no lane needs it must leave every lane unchanged.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "core/geometry/primitives.h"
#include "core/simd/atomics.h"
#include "core/simd/inline.h"

#ifndef LANES
#define LANES 1
#endif

// Copies four-byte words of any type. nvcc turns memcpy into a load and a store for each byte.
INLINE void copy_words(void *to, const void *from, int count) {
#ifdef __CUDA_ARCH__
    typedef uint32_t __attribute__((may_alias)) Word;
    for (int word = 0; word < count; word++) {
        ((Word *)to)[word] = ((const Word *)from)[word];
    }
#else
    memcpy(to, from, (size_t)count * 4);
#endif
}

#if LANES == 1
#include "core/simd/lanes_scalar.h"
#elif LANES == 16
#include "core/simd/lanes_avx512.h"
#elif LANES == 8
#include "core/simd/lanes_avx2.h"
#else
#include "core/simd/lanes_vec4.h"
#endif

#if LANES < 8 // lanes_avx512.h explains these two
INLINE void gather_eight(const Quad *from, const Ints *index, Floats *to) {
    gather_four(from, *index * 2, to);
    gather_four(from + 1, *index * 2, to + 4);
}
#endif

#if LANES != 16
INLINE void load_heads(const Quad *from, Floats *to) {
    const float *places[LANES];
    for (int64_t lane = 0; lane < LANES; lane++) {
        places[lane] = from[2 * lane].value;
    }
    Floats quads[4];
    load_fours(places, quads);
    to[0] = quads[0];
    to[1] = quads[1];
}
#endif

INLINE Mask above(Floats a, Floats b) {
    return below(b, a);
}

INLINE Mask at_least(Floats a, Floats b) {
    return at_most(b, a);
}

INLINE Mask positive(Floats a) {
    return below(splat(0), a);
}

INLINE Mask negative(Floats a) {
    return below(a, splat(0));
}

INLINE Mask no_lane(void) {
    return positive(splat(0));
}

INLINE Mask every_lane(void) {
    return negate(no_lane());
}

INLINE Mask lanes_if(bool condition) {
    return condition ? every_lane() : no_lane();
}

INLINE Mask first_lanes(int count) {
    return below_int(lane_numbers(), splat_int(count));
}

INLINE bool any_lane(Mask mask) {
    return mask_bits(mask) != 0;
}

// Removes the lowest set bit, and returns its place.
INLINE int take_bit(uint32_t *bits) {
#ifdef __CUDA_ARCH__
    int place = __ffs((int)*bits) - 1;
#else
    int place = __builtin_ctz(*bits);
#endif
    *bits &= *bits - 1;
    return place;
}

INLINE int take_long_bit(uint64_t *bits) {
#ifdef __CUDA_ARCH__
    int low = __ffs((int)*bits);
    int place = low > 0 ? low - 1 : __ffs((int)(*bits >> 32)) + 31;
#else
    int place = __builtin_ctzll(*bits);
#endif
    *bits &= *bits - 1;
    return place;
}

INLINE int count_bits(uint32_t bits) {
#ifdef __CUDA_ARCH__
    return __popc(bits);
#else
    return __builtin_popcount(bits);
#endif
}

// Writes the chosen lanes one after another and returns how many. It may overwrite up to LANES
// entries.
INLINE int pack_lanes(int32_t *to, Ints values, Mask chosen) {
#if LANES == 16
    _mm512_storeu_si512(to, _mm512_maskz_compress_epi32(chosen, (__m512i)values));
    return __builtin_popcount(chosen);
#elif LANES == 8
    Ints first = packed(values, chosen);
    memcpy(to, &first, sizeof first);
    return __builtin_popcount(mask_bits(chosen));
#else
    int count = 0;
    uint32_t bits = mask_bits(chosen);
    for (int lane = 0; lane < LANES; lane++) {
        int32_t value = lane_int(values, lane);
        copy_words(to + count, &value, 1);
        count += (int)(bits >> lane & 1);
    }
    return count;
#endif
}

INLINE void pack_floats(float *to, Floats values, Mask chosen) {
    pack_lanes((int32_t *)(void *)to, as_ints(values), chosen);
}

INLINE void scatter(int32_t *to, Ints index, Ints values, Mask chosen) {
#if LANES == 16
    _mm512_mask_i32scatter_epi32(to, chosen, (__m512i)index, (__m512i)values, 4);
#else
    for (uint32_t bits = mask_bits(chosen); bits;) {
        int lane = take_bit(&bits);
        to[lane_int(index, lane)] = lane_int(values, lane);
    }
#endif
}

INLINE Ints choose_int(Mask mask, Ints yes, Ints no) {
    return as_ints(choose(mask, as_floats(yes), as_floats(no)));
}

INLINE Floats or_zero(Mask mask, Floats value) {
    return choose(mask, value, splat(0));
}

INLINE Floats absolute(Floats a) {
    return as_floats(as_ints(a) & INT32_MAX);
}

INLINE Floats clamp(Floats a, float low, float high) {
    return minimum(maximum(a, splat(low)), splat(high));
}

INLINE Ints floor_to_int(Floats a) {
    Ints truncated = to_ints(a);
    return choose_int(below(a, to_floats(truncated)), truncated - 1, truncated);
}

INLINE Floats mix(Floats from, Floats to, Floats share) {
    return from + (to - from) * share;
}

// Returns 0 up to `low` and 1 from `high` on, and is linear between them.
INLINE Floats ramp(Floats a, float low, float high) {
    return clamp((a - low) * (1.0F / (high - low)), 0, 1);
}

// The result is false where either is not a number.
INLINE Mask unequal(Floats a, Floats b) {
#if LANES == 16
    return _mm512_cmp_ps_mask(a, b, _CMP_NEQ_OQ);
#else
    return below(a, b) | above(a, b);
#endif
}

INLINE Mask unequal_int(Ints a, Ints b) {
#if LANES == 16
    return _mm512_cmpneq_epi32_mask((__m512i)a, (__m512i)b);
#else
    return negate(equal_int(a, b));
#endif
}

INLINE Mask has_bits(Ints a, int32_t bits) {
#if LANES == 16
    return _mm512_test_epi32_mask((__m512i)a, (__m512i)splat_int(bits));
#else
    return unequal_int(a & bits, splat_int(0));
#endif
}

// Returns the bits of `yes` where `mask` has one, and else those of `no`.
INLINE Ints choose_bits(int32_t mask, Ints yes, Ints no) {
#if LANES == 16
    return (Ints)_mm512_ternarylogic_epi32((__m512i)no, (__m512i)yes, (__m512i)splat_int(mask),
                                           0xD8);
#else
    return (yes & mask) | (no & ~mask);
#endif
}

INLINE Ints load_ints(const int32_t *from) {
    return as_ints(load((const float *)(const void *)from));
}

INLINE void store(float *to, Floats a) {
    copy_words(to, &a, LANES);
}

INLINE void store_ints(int32_t *to, Ints a) {
    copy_words(to, &a, LANES);
}

// Asks for memory that will be needed soon. The address need not be valid.
INLINE void prefetch(const void *memory, int64_t bytes_on) {
#if LANES > 1
    __builtin_prefetch((const void *)((uintptr_t)memory + bytes_on), 0, 3);
#else
    (void)memory;
    (void)bytes_on;
#endif
}

INLINE float lane_float(Floats a, int lane) {
    int32_t bits = lane_int(as_ints(a), lane);
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

INLINE int32_t sum_of_lanes(Ints a) {
#if LANES == 16
    return _mm512_reduce_add_epi32((__m512i)a);
#else
    int32_t sum = 0;
    for (int lane = 0; lane < LANES; lane++) {
        sum += lane_int(a, lane);
    }
    return sum;
#endif
}

INLINE Ints gather_int(const int32_t *from, Ints index) {
    return as_ints(gather((const float *)(const void *)from, index));
}

// A gather from a table of nine.
INLINE Ints look_up_nine(const int32_t *table, Ints index) {
#if LANES == 16
    return (Ints)_mm512_permutexvar_epi32((__m512i)index, _mm512_maskz_loadu_epi32(0x1FF, table));
#elif LANES == 8
    Ints of_eight = (Ints)_mm256_permutevar8x32_epi32((__m256i)load_ints(table), (__m256i)index);
    return choose_int(equal_int(index, splat_int(8)), splat_int(table[8]), of_eight);
#else
    return gather_int(table, index);
#endif
}
