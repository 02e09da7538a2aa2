// Keeps each lane's lowest keys in order, with minima and maxima alone.
#pragma once

#include "core/simd/lanes.h"

enum { USUAL_NEIGHBOURS = 10, KEY_GROUP = 8 }; // so many kept and new keys stay in registers

INLINE void insert_key(Floats *best, int count, Floats key) {
    for (int k = count - 1; k > 0; k--) {
        best[k] = minimum(best[k], maximum(best[k - 1], key));
    }
    best[0] = minimum(best[0], key);
}

INLINE void put_in_order(Floats *keys, int a, int b) {
    Floats low = minimum(keys[a], keys[b]);
    keys[b] = maximum(keys[a], keys[b]);
    keys[a] = low;
}

// Sorts four keys that are `apart` places from each other, of which each half is sorted.
INLINE void merge_pairs(Floats *keys, int apart) {
    put_in_order(keys, 0, 2 * apart);
    put_in_order(keys, apart, 3 * apart);
    put_in_order(keys, apart, 2 * apart);
}

// Batcher's odd-even merge sort.
INLINE void sort_group(Floats *keys) {
    for (int k = 0; k < KEY_GROUP; k += 2) {
        put_in_order(keys, k, k + 1);
    }
    merge_pairs(keys, 1);
    merge_pairs(keys + 4, 1);
    merge_pairs(keys, 2);
    merge_pairs(keys + 1, 2);
    for (int k = 1; k < KEY_GROUP - 1; k += 2) {
        put_in_order(keys, k, k + 1);
    }
}

// Sorts four keys that rise and then fall, or are such a sequence turned round its end.
INLINE void sort_bitonic_four(Floats *keys) {
    put_in_order(keys, 0, 2);
    put_in_order(keys, 1, 3);
    put_in_order(keys, 0, 1);
    put_in_order(keys, 2, 3);
}

// Does what `insert_key` would for each key of a group, into USUAL_NEIGHBOURS keys, in half the
// operations. Of each kept key and its opposite in the group the lower is kept, and those form a
// bitonic sequence.
INLINE void insert_group(Floats *best, Floats *group) {
    sort_group(group);
    for (int k = 0; k < KEY_GROUP; k++) {
        best[USUAL_NEIGHBOURS - 1 - k] = minimum(best[USUAL_NEIGHBOURS - 1 - k], group[k]);
    }
    put_in_order(best, 0, 8);
    put_in_order(best, 1, 9);
    put_in_order(best, 0, 1);
    for (int k = 2; k < 6; k++) {
        put_in_order(best, k, k + 4);
    }
    sort_bitonic_four(best + 2);
    sort_bitonic_four(best + 6);
}
