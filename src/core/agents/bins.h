// Which tile and bin a place is in. The sort and the kernels must agree on that to the bit.
#pragma once

#include "core/agents/people.h"
#include "core/geometry/vec.h"

// Columns and strips are counted from the origin, across tiles.
INLINE Ints column_at(float tile_size, Floats x) {
    return floor_to_int(x * ((float)TILE_COLUMNS / tile_size));
}
INLINE Ints strip_at(float tile_size, Floats y) {
    return floor_to_int(y * ((float)TILE_STRIPS / tile_size));
}

// Returns the bin's number within its tile.
INLINE Ints bin_at(Ints column, Ints strip) {
    Ints reversal = (strip & 1) * (TILE_COLUMNS - 1);
    return (strip & (TILE_STRIPS - 1)) * TILE_COLUMNS + ((column & (TILE_COLUMNS - 1)) ^ reversal);
}

// Returns the bin's number among all of a rank's bins. It is negative for a person without a tile.
INLINE Ints bin_of(float tile_size, Ints tile, Vec point) {
    return tile * (int32_t)TILE_BINS +
           bin_at(column_at(tile_size, point.x), strip_at(tile_size, point.y));
}
