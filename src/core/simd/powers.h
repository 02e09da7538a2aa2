// The logarithm and the exponential, from exact operations alone. Both are good to a few last
// places.
#pragma once

#include "core/simd/lanes.h"

#define LOG_OF_2 0.69314718F

// The argument must be a positive, normal number.
INLINE Floats logarithm(Floats a) {
    const int32_t half_root = 0x3F3504F3;
    Ints exponent = (as_ints(a) - half_root) >> 23;
    Floats mantissa = as_floats(as_ints(a) - exponent * (1 << 23));
    Floats z = (mantissa - 1.0F) / (mantissa + 1.0F);
    Floats z2 = z * z;
    return to_floats(exponent) * LOG_OF_2 +
           z * (2.0F + z2 * (0.66666667F + z2 * (0.4F + z2 * 0.2957F)));
}

// The argument must be from -80 to 80.
INLINE Floats exponential(Floats a) {
    Ints biased = to_ints(a * (1.0F / LOG_OF_2) + 127.5F);
    Floats x = a - to_floats(biased - 127) * LOG_OF_2;
    Floats x2 = x * x;
    Floats tail = (0.16666667F + x * 0.04166667F) + x2 * (0.00836915F + x * 0.00139336F);
    return ((1.0F + x) + x2 * (0.5F + x * tail)) * as_floats(biased * (1 << 23));
}
