// Random draws that kernels make for themselves. They depend only on the seed, the person and a
// number.
#pragma once

#include "site/batch.h"

// Returns a number from -1 to 1. It has 15 bits, so that no product overflows.
INLINE Floats personal_draw(const KernelContext *context, Ints id, uint32_t number) {
    uint32_t mixed = (context->seed + number) * 0x9E3779B1U;
    mixed = (mixed ^ mixed >> 15) * 0x85EBCA6BU;
    Ints bits = ((id & 0x7FFF) * 20251 + (int32_t)(mixed >> 17)) & 0x7FFF;
    bits = ((bits ^ (bits >> 7)) * 12869) & 0x7FFF;
    return to_floats(bits) * 0x1p-14F - 1.0F;
}
