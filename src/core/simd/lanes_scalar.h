// One lane: a CUDA thread, or a CPU without vectors. Included by lanes.h.
#pragma once

typedef float Floats;
typedef int32_t Ints;
typedef bool Mask;

INLINE Floats splat(float value) {
    return value;
}
INLINE Ints splat_int(int32_t value) {
    return value;
}
INLINE Ints lane_numbers(void) {
    return 0;
}
INLINE Ints as_ints(Floats a) {
    Ints bits = 0;
    copy_words(&bits, &a, 1);
    return bits;
}
INLINE Floats as_floats(Ints bits) {
    Floats a = 0;
    copy_words(&a, &bits, 1);
    return a;
}
INLINE Ints to_ints(Floats a) {
    return (Ints)a;
}
INLINE Floats to_floats(Ints a) {
    return (Floats)a;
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
    return !mask;
}
INLINE uint32_t mask_bits(Mask mask) {
    return mask;
}
INLINE Mask mask_of_bits(uint32_t bits) {
    return (bits & 1) != 0;
}
INLINE Floats choose(Mask mask, Floats yes, Floats no) {
    return mask ? yes : no;
}
INLINE Floats minimum(Floats a, Floats b) {
    return a < b ? a : b;
}
INLINE Floats maximum(Floats a, Floats b) {
    return a > b ? a : b;
}
INLINE Floats root(Floats a) {
    return sqrtf(a);
}
INLINE float lowest(Floats a) {
    return a;
}
INLINE float highest(Floats a) {
    return a;
}
INLINE int32_t lane_int(Ints a, int lane) {
    (void)lane;
    return a;
}
INLINE Floats load(const float *from) {
    Floats a = 0;
    copy_words(&a, from, 1);
    return a;
}
INLINE Floats load_first(const float *from, int count) {
    (void)count;
    return load(from);
}
INLINE void store_first(float *to, Floats a, int count) {
    (void)count;
    copy_words(to, &a, 1);
}
INLINE Floats gather(const float *from, Ints index) {
    return load(from + index);
}

INLINE void load_fours(const float *const *from, Floats *to) {
    copy_words(to, *from, 4);
}

INLINE void gather_four(const Quad *from, Ints index, Floats *to) {
    Quad quad = from[index];
    copy_words(to, quad.value, 4);
}
