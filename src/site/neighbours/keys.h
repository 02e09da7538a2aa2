// The order of neighbours. A key is a squared distance without its lowest bits, which are free to
// hold a place in a list. Distances that agree to 1 part in 65,000 tie, and go by the order of
// visit, which is geometric and so the same for any batch and partition.
#pragma once

#include "site/neighbours/candidates.h"

#define NO_KEY 0x1p100F // it stays as high when a place is put in its lowest bits

INLINE Mask is_key(Floats key) {
    return below(key, splat(NO_KEY));
}

INLINE Floats with_place(Floats key, Ints place) {
    return as_floats(choose_bits(PLACE_MASK, place, as_ints(key)));
}

// Returns the square, rounded up, so that candidates who tie are all within it or all beyond it.
INLINE Floats key_of_reach(Floats reach) {
    return as_floats((as_ints(reach * reach) + (int32_t)PLACE_MASK) & ~PLACE_MASK);
}
