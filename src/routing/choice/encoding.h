// How route choice turns times, alternatives and directions into integers.
#pragma once

#include "core/geometry/vec.h"
#include "routing/choice/choice_data.h"

// Returns the time's bin, followed by BIN_BITS for its place in the bin.
INLINE Ints time_code(Floats seconds) {
    return (as_ints(1.0F + clamp(seconds, 0, 2.6e5F) * (1.0F / FIRST_OCTAVE)) - ONE_AS_BITS) >>
           TIME_SHIFT;
}

INLINE Floats time_of_code(Ints code) {
    return (as_floats((code << TIME_SHIFT) + ONE_AS_BITS) - 1.0F) * FIRST_OCTAVE;
}

INLINE Ints passage_of(Ints alternative) {
    return (alternative >> TIME_BITS) - 1;
}

INLINE Ints alternative_of(Ints passage, Floats seconds) {
    return (passage + 1) << TIME_BITS | time_code(seconds);
}

// Numbers directions anticlockwise from the east, evenly along a diamond, which needs no arc
// tangent.
INLINE Ints ray_towards(Vec way) {
    Floats east = way.x * reciprocal(absolute(way.x) + absolute(way.y));
    Floats turn = choose(negative(way.y), 3.0F + east, 1.0F - east);
    return to_ints(turn * (0.25F * RAYS)) & (RAYS - 1);
}
