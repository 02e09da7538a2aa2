// Counter-based random numbers. A draw depends on the seed and its purpose, never on the rank or
// the thread that makes it.
#pragma once

#include <Random123/philox.h>
#include <stdint.h>

typedef enum { DRAW_TRAITS, DRAW_START_POINT, DRAW_PROFILE, DRAW_EXIT, DRAW_ENTRY } Purpose;

typedef struct {
    uint32_t word[4];
} Draw;

static inline Draw draw(uint64_t seed, Purpose purpose, int32_t a, int32_t b, int32_t c) {
    philox4x32_key_t key = {{(uint32_t)seed, (uint32_t)(seed >> 32)}};
    philox4x32_ctr_t counter = {{purpose, (uint32_t)a, (uint32_t)b, (uint32_t)c}};
    philox4x32_ctr_t bits = philox4x32(counter, key);
    return (Draw){{bits.v[0], bits.v[1], bits.v[2], bits.v[3]}};
}

// Returns a number in (0, 1).
static inline double uniform(uint32_t word) {
    return (word + 0.5) / 4294967296.0;
}
