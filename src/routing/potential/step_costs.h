// A node's four step costs and eight joins, in two words. The solve is bound by memory, so a cost
// is a float of 14 bits: 2^-10 to 2^22 in steps of at most 0.2%.
//
// Directions go anticlockwise from the east, in quarter turns for costs and in eighths for joins.
// Word 0 has east, west and the first four joins; word 1 has north, south and the others.
#pragma once

#include "site/batch.h"

enum {
    COST_BITS = 14,
    COST_MASK = (1 << COST_BITS) - 1,
    LOWEST_COST = (127 - 10) << 23, // the bits of a float
    JOIN_SHIFT = 2 * COST_BITS,
};

typedef struct {
    Ints word[2];
} StepCosts;

// The words lie in two planes, `size` apart.
INLINE StepCosts read_step_costs(const int32_t *planes, int64_t size, Batch run) {
    StepCosts step_costs = {{read_ints(planes, run), read_ints(planes + size, run)}};
    return step_costs;
}

INLINE Floats cost_towards(StepCosts step_costs, int direction) {
    Ints word = step_costs.word[direction % 2];
    Ints bits = direction < 2 ? word & (COST_MASK << COST_BITS) : (word & COST_MASK) << COST_BITS;
    return as_floats(bits + (int32_t)LOWEST_COST);
}

INLINE Floats part_towards(Vec v, int direction) {
    Floats part = direction % 2 ? v.y : v.x;
    return direction < 2 ? part : -part;
}

INLINE Mask is_joined(StepCosts step_costs, int eighth) {
    return has_bits(step_costs.word[eighth / 4], (int32_t)(1U << (JOIN_SHIFT + eighth % 4)));
}

// Clamps a cost to the range that a word holds.
INLINE Floats clamp_cost(Floats cost) {
    return clamp(cost, 2e-3F, 4e6F);
}

INLINE Ints cost_code(Floats cost) {
    return (as_ints(cost) + ((1 << (COST_BITS - 1)) - LOWEST_COST)) >> COST_BITS;
}

INLINE Ints cost_word(int axis, const Floats *costs, Ints shape) {
    Ints joins = (((shape >> (4 * axis)) & 15) ^ 8) - 8; // the last is the word's sign
    return joins * (1 << JOIN_SHIFT) | cost_code(costs[axis]) << COST_BITS |
           cost_code(costs[axis + 2]);
}
