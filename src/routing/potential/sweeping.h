// Solves one patch from its rim, by sweeps in four directions.
#pragma once

#include "routing/potential/stencil.h"
#include "routing/potential/transpose.h"

// Of a cell's width. A smaller fall is not passed on, or patches would trade them for ever.
#define SWEEP_TOLERANCE 0.1F

INLINE float sweep_tolerance(const KernelContext *step) {
    return SWEEP_TOLERANCE * step->site_data.cell_size;
}

// A patch's grids, by rows or by columns.
typedef struct {
    const int32_t *step_costs;
    float *values;
    int32_t cells;
    float tolerance;
    const int32_t *guidance_field;
} Sheet;

// Returns the falls.
INLINE Floats lower_run(Sheet sheet, int direction, Batch run) {
    Cone cone = cone_towards(direction);
    int32_t side = sheet.cells + 2;
    int32_t onward = direction < 2 ? side : -side;
    Prospect prospect =
        look_into(&cone, read_step_costs(sheet.step_costs, (int64_t)side * side, run),
                  sheet.values + onward, 1, sheet.guidance_field, run);
    Floats value = read_floats(sheet.values, run);
    Mask lower = below(least_value(&prospect), value);
    if (!any_lane(lower)) {
        return splat(0);
    }
    Floats way = best_way(&prospect).value;
    lower = lower & below(way, value);
    if (any_lane(lower)) {
        write_floats(sheet.values, run, choose(lower, way, value));
    }
    return or_zero(lower, value - way);
}

// A bit for each line of a sheet; beyond 64 they share.
INLINE uint64_t line_bit(int32_t line) {
    return (uint64_t)1 << (line & 63);
}

// What fell by more than the tolerance: the lines of a sheet, and the places along them.
typedef struct {
    uint64_t lines, places;
    bool any; // by however little
} Falls;

// Goes against a direction, through the lines that have `news` or a fall ahead of them.
INLINE Falls sweep_against(Sheet sheet, int direction, uint64_t news) {
    Falls falls = {0, 0, false};
    Floats largest = splat(0);
    for (int32_t done = 0; done < sheet.cells; done++) {
        int32_t line = direction < 2 ? sheet.cells - 1 - done : done;
        if (!((news | falls.lines) & line_bit(direction < 2 ? line + 1 : line - 1))) {
            continue;
        }
        uint64_t places = 0;
        for (int32_t first = 0; first < sheet.cells; first += LANES) {
            Batch run = run_among(sheet.cells, first, line);
            // Whole runs get code of their own, without masks.
            Batch whole = {run.first, LANES, NO_TILE};
            Floats fall = run.count == LANES ? lower_run(sheet, direction, whole)
                                             : lower_run(sheet, direction, run);
            largest = maximum(largest, fall);
            places |= (uint64_t)batch_bits(run, above(fall, splat(sheet.tolerance)))
                      << (first & 63);
        }
        falls.places |= places;
        falls.lines |= places ? line_bit(line) : 0;
    }
    falls.any = any_lane(positive(largest));
    return falls;
}

STAGE Falls sweep_guided(Sheet sheet, int direction, uint64_t news) {
    return sweep_against(sheet, direction, news);
}

// A copy for each direction, so that the cone is constants.
STAGE Falls sweep_once(Sheet sheet, int direction, uint64_t news) {
    sheet.guidance_field = NULL;
    switch (direction) {
    case 0:
        return sweep_against(sheet, 0, news);
    case 1:
        return sweep_against(sheet, 1, news);
    case 2:
        return sweep_against(sheet, 2, news);
    default:
        return sweep_against(sheet, 3, news);
    }
}

// The side whose middle is lowest, where most ways leave the patch.
INLINE int lowest_side(const float *values, int32_t side) {
    int32_t half = side / 2;
    const int32_t middles[] = {half * side + side - 1, (side - 1) * side + half, half * side, half};
    int along_x = values[middles[2]] < values[middles[0]] ? 2 : 0;
    int along_y = values[middles[3]] < values[middles[1]] ? 3 : 1;
    float x = along_x == 0 ? values[middles[0]] : values[middles[2]];
    float y = along_y == 1 ? values[middles[1]] : values[middles[3]];
    return x < y ? along_x : along_y;
}

// Sweeps in all directions in turn, until none has more to pass on. True if a value fell.
INLINE bool settle(const KernelContext *step, const PatchView *patch, float *transposed) {
    int32_t side = grid_side(&step->site_data);
    Sheet sheets[2] = {
        {(const int32_t *)(void *)transposed, transposed + COST_WORDS * patch->size, side - 2,
         sweep_tolerance(step), patch->guidance_field ? patch->guidance_field + patch->size : NULL},
        {patch->step_costs, patch->values, side - 2, sweep_tolerance(step), patch->guidance_field}};
    int stale = 0; // the sheet that lacks the last falls, or -1
    bool fell = false;
    int first = lowest_side(patch->values, side);
    uint64_t news[4] = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};
    for (int turn = 0; news[0] | news[1] | news[2] | news[3]; turn++) {
        // That side, the two beside it, and the one opposite: so the sheet changes but twice.
        int direction = (first + (turn ^ (turn >> 1 & 1))) % 4;
        int axis = direction % 2;
        if (!news[direction]) {
            continue;
        }
        if (stale == axis) {
            transpose_grid(sheets[1 - axis].values, sheets[axis].values, side);
            stale = -1;
        }
        Falls falls = patch->guidance_field ? sweep_guided(sheets[axis], direction, news[direction])
                                            : sweep_once(sheets[axis], direction, news[direction]);
        news[direction] = 0;
        news[direction ^ 2] |= falls.lines;
        news[1 - axis] |= falls.places;
        news[3 - axis] |= falls.places;
        stale = falls.any ? 1 - axis : stale;
        fell = fell || falls.any;
    }
    if (stale == 1) {
        transpose_grid(sheets[0].values, patch->values, side);
    }
    return fell;
}
