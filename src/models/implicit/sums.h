// Global sums of floats that do not depend on the partition. A tile adds up its people in a fixed
// order, and its sum is then converted exactly to integers.
#pragma once

#include "models/implicit/slots.h"

INLINE int32_t sum_word(SumKind kind, int32_t first, int32_t second) {
    return (int32_t)kind << 16 | first << 8 | second;
}

INLINE Floats summands(const KernelContext *context, int32_t word, Batch batch) {
    int32_t first = word >> 8 & 0xFF;
    if (word >> 16 == SUM_PLAIN) {
        return read_slot(context, first, batch);
    }
    Vec second = read_slots(context, word & 0xFF, batch);
    return dot(read_slots(context, first, batch),
               word >> 16 == SUM_DOT
                   ? second
                   : apply_inverse(context, implicit_of(context)->trial, batch, second));
}

// What is too small is dropped, and what is too large counts as the largest.
INLINE void add_to_limbs(int64_t *limbs, float value) {
    int32_t bits = lane_int(as_ints(splat(value)), 0);
    int32_t place = (bits >> 23 & 0xFF) - LOWEST_EXPONENT;
    if (place >= 0) {
        place = place < LIMBS * LIMB_BITS ? place : LIMBS * LIMB_BITS - 1;
        int64_t size = (int64_t)((bits & 0x7FFFFF) | 0x800000) << place % LIMB_BITS;
        shared_add(limbs + place / LIMB_BITS, bits < 0 ? -size : size);
    }
}

// Adds the upper half to the lower, until one is left.
INLINE float fold(const Floats *parts) {
    float sixteen[MAX_LANES];
    float four[4];
    copy_words(sixteen, parts, MAX_LANES);
    for (int k = 0; k < 4; k++) {
        four[k] = (sixteen[k] + sixteen[k + 8]) + (sixteen[k + 4] + sixteen[k + 12]);
    }
    return (four[0] + four[2]) + (four[1] + four[3]);
}

// Adds in the order that the widest vector would, whatever the width.
INLINE float sum_over(const KernelContext *context, int32_t word, Span people) {
    enum { PARTS = MAX_LANES / LANES };
    Floats parts[PARTS];
    for (int part = 0; part < PARTS; part++) {
        parts[part] = splat(0);
    }
    int32_t whole = people.count / LANES;
    for (int32_t b = 0; b < whole; b++) {
        Batch batch = {people.first + b * LANES, LANES, NO_TILE};
        parts[b % PARTS] += summands(context, word, batch);
    }
    Batch rest = {people.first + whole * LANES, people.count % LANES, NO_TILE};
    if (rest.count > 0) {
        parts[whole % PARTS] += or_zero(first_lanes(rest.count), summands(context, word, rest));
    }
    return fold(parts);
}

// A work item is a tile, and a row is one sum.
INLINE void kernel_sums(const ImplicitArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const int32_t *start = context->bin_start + (int64_t)batch.tile * TILE_BINS;
    Span people = {start[0], start[TILE_BINS] - start[0]};
    for (int64_t row = batch.first; row < batch.first + batch.count && people.count > 0; row++) {
        add_to_limbs(implicit_of(context)->totals + row * LIMBS,
                     sum_over(context, implicit_of(context)->sums[row], people));
    }
}
