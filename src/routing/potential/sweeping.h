// Solves one patch from its rim, by sweeps in four directions.
#pragma once

#include "routing/potential/stencil.h"
#include "routing/potential/transpose.h"

// A share of a cell's width. A smaller fall is not passed on, or patches would trade such falls for
// ever.
#define SWEEP_TOLERANCE 0.1F

INLINE float sweep_tolerance(const KernelContext *context) {
    return SWEEP_TOLERANCE * context->site_data.cell_size;
}

// A patch's grids, by rows or by columns.
typedef struct {
    const int32_t *step_costs;
    float *values;
    int32_t cells;
    float tolerance;
    const int32_t *guidance_field;
} SweepGrid;

// Relaxes a run of nodes, and returns by how much each value fell.
INLINE Floats relax_run(SweepGrid grid, int direction, Batch run) {
    Cone cone = cone_towards(direction);
    int32_t side = grid.cells + 2;
    int32_t onward = direction < 2 ? side : -side;
    ConeStencil stencil =
        read_stencil(&cone, read_step_costs(grid.step_costs, (int64_t)side * side, run),
                     grid.values + onward, 1, grid.guidance_field, run);
    Floats value = read_floats(grid.values, run);
    Mask lower = below(least_value(&stencil), value);
    if (!any_lane(lower)) {
        return splat(0);
    }
    Floats way = best_way(&stencil).value;
    lower = lower & below(way, value);
    if (any_lane(lower)) {
        write_floats(grid.values, run, choose(lower, way, value));
    }
    return or_zero(lower, value - way);
}

// Each line of a grid has a bit. Beyond 64 lines, the bits are shared.
INLINE uint64_t line_bit(int32_t line) {
    return (uint64_t)1 << (line & 63);
}

// Which values fell by more than the tolerance: the lines of a grid, and the places along them.
typedef struct {
    uint64_t lines, places;
    bool any; // by however little
} Falls;

// Sweeps against a direction, through the lines that have a `dirty` bit or a fall ahead of them.
INLINE Falls sweep_against(SweepGrid grid, int direction, uint64_t dirty) {
    Falls falls = {0, 0, false};
    Floats largest = splat(0);
    for (int32_t done = 0; done < grid.cells; done++) {
        int32_t line = direction < 2 ? grid.cells - 1 - done : done;
        if (!((dirty | falls.lines) & line_bit(direction < 2 ? line + 1 : line - 1))) {
            continue;
        }
        uint64_t places = 0;
        for (int32_t first = team_start(); first < grid.cells; first += team_stride()) {
            Batch run = run_among(grid.cells, first, line);
            // Whole runs get code of their own, without masks.
            Batch whole = {run.first, LANES, NO_TILE};
            Floats fall = run.count == LANES ? relax_run(grid, direction, whole)
                                             : relax_run(grid, direction, run);
            largest = maximum(largest, fall);
            places |= (uint64_t)batch_bits(run, above(fall, splat(grid.tolerance))) << (first & 63);
        }
        falls.places |= places;
        falls.lines |= team_any(places != 0) ? line_bit(line) : 0;
    }
    falls.places = team_or(falls.places);
    falls.any = team_any(any_lane(positive(largest)));
    return falls;
}

STAGE Falls sweep_guided(SweepGrid grid, int direction, uint64_t dirty) {
    return sweep_against(grid, direction, dirty);
}

// Each direction gets its own copy of the code, so that the cone is a constant.
STAGE Falls sweep_once(SweepGrid grid, int direction, uint64_t dirty) {
    grid.guidance_field = NULL;
    switch (direction) {
    case 0:
        return sweep_against(grid, 0, dirty);
    case 1:
        return sweep_against(grid, 1, dirty);
    case 2:
        return sweep_against(grid, 2, dirty);
    default:
        return sweep_against(grid, 3, dirty);
    }
}

// Returns the side whose middle is lowest, where most ways leave the patch.
INLINE int lowest_side(const float *values, int32_t side) {
    int32_t half = side / 2;
    const int32_t middles[] = {half * side + side - 1, (side - 1) * side + half, half * side, half};
    int along_x = values[middles[2]] < values[middles[0]] ? 2 : 0;
    int along_y = values[middles[3]] < values[middles[1]] ? 3 : 1;
    float x = along_x == 0 ? values[middles[0]] : values[middles[2]];
    float y = along_y == 1 ? values[middles[1]] : values[middles[3]];
    return x < y ? along_x : along_y;
}

// Sweeps in all directions in turn, until none has more to pass on. Returns true if a value fell.
INLINE bool sweep_until_converged(const KernelContext *context, const PatchView *patch,
                                  float *transposed) {
    int32_t side = grid_side(&context->site_data);
    SweepGrid grids[2] = {{(const int32_t *)(void *)transposed,
                           transposed + COST_WORDS * patch->size, side - 2,
                           sweep_tolerance(context),
                           patch->guidance_field ? patch->guidance_field + patch->size : NULL},
                          {patch->step_costs, patch->values, side - 2, sweep_tolerance(context),
                           patch->guidance_field}};
    int stale = 0; // the grid that lacks the latest falls, or -1
    bool fell = false;
    int first = lowest_side(patch->values, side);
    uint64_t dirty[4] = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};
    for (int turn = 0; dirty[0] | dirty[1] | dirty[2] | dirty[3]; turn++) {
        // The order is that side, the two beside it, and the one opposite, so the grid is
        // transposed only twice.
        int direction = (first + (turn ^ (turn >> 1 & 1))) % 4;
        int axis = direction % 2;
        if (!dirty[direction]) {
            continue;
        }
        if (stale == axis) {
            transpose_grid(grids[1 - axis].values, grids[axis].values, side);
            stale = -1;
        }
        Falls falls = patch->guidance_field ? sweep_guided(grids[axis], direction, dirty[direction])
                                            : sweep_once(grids[axis], direction, dirty[direction]);
        dirty[direction] = 0;
        dirty[direction ^ 2] |= falls.lines;
        dirty[1 - axis] |= falls.places;
        dirty[3 - axis] |= falls.places;
        stale = falls.any ? 1 - axis : stale;
        fell = fell || falls.any;
    }
    if (stale == 1) {
        transpose_grid(grids[0].values, patch->values, side);
    }
    return fell;
}
