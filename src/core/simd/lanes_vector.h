// What four lanes and eight share, in the compiler's vector extension.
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
