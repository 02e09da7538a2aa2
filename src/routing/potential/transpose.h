// Swaps a square grid's rows and columns, so that a sweep to the east or west has its lines in
// consecutive memory too.
#pragma once

#include "core/simd/team.h"

// The last blocks overlap those before them.
INLINE int32_t block_start(int32_t start, int32_t block, int32_t side) {
    return start + block <= side ? start : side - block;
}

// The words may be of any type. `side` is at least 4. A team shares the work.
STAGE void transpose_grid(const float *from, float *to, int32_t side) {
    int32_t count = side < LANES ? side : LANES;
    for (int32_t next_row = team_start(); next_row < side; next_row += team_stride()) {
        int32_t row = block_start(next_row, count, side);
        for (int32_t next_column = 0; next_column < side; next_column += 4) {
            int32_t column = block_start(next_column, 4, side);
            const float *places[LANES];
            for (int32_t lane = 0; lane < LANES; lane++) {
                places[lane] = from + (int64_t)(row + (lane < count ? lane : 0)) * side + column;
            }
            Floats columns[4];
            load_fours(places, columns);
            for (int32_t k = 0; k < 4; k++) {
                store_first(to + (int64_t)(column + k) * side + row, columns[k], count);
            }
        }
    }
    team_wait();
}
