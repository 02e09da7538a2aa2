// The pyramid of future densities: section 3.1 of Golas et al., "Hybrid Long-Range Collision
// Avoidance for Crowd Simulation". Its sums are whole numbers, so their order cannot matter.
#pragma once

#include "models/lookahead/far_search.h"

// The four cells round a point: south-west, south-east, north-west, north-east.
typedef struct {
    Ints west, south; // in cells from the tile's first
    Vec share;        // of the way to the north-east one
    Ints place[4];    // of the cell's tile, from the middle of the window
    Ints cell[4];     // in that tile's pyramid
} Footprint;

// Returns a position in cells from the centre of the tile's first cell.
INLINE Vec place_in_level(const SiteData *site_data, int32_t tile, const Level *level, Vec point) {
    Vec corner = vec_splat((float)site_data->tiles[tile].column * site_data->tile_size,
                           (float)site_data->tiles[tile].row * site_data->tile_size);
    return minus(times(minus(point, corner), splat((float)level->cells / site_data->tile_size)),
                 vec_splat(0.5F, 0.5F));
}

// Returns how many tiles off a column or row of cells lies, within the window.
INLINE Ints tiles_off(const Lookahead *lookahead, const Level *level, Ints line) {
    return floor_to_int(clamp((to_floats(line) + 0.5F) * (1.0F / (float)level->cells),
                              (float)-lookahead->window, (float)lookahead->window));
}

INLINE Footprint footprint_at(const KernelContext *context, int32_t tile, const Level *level,
                              Vec point) {
    const Lookahead *lookahead = lookahead_of(context);
    Footprint footprint;
    Vec place = place_in_level(&context->site_data, tile, level, point);
    footprint.west = floor_to_int(place.x);
    footprint.south = floor_to_int(place.y);
    footprint.share = minus(place, vec(to_floats(footprint.west), to_floats(footprint.south)));
    for (int corner = 0; corner < 4; corner++) {
        Ints column = footprint.west + corner % 2;
        Ints row = footprint.south + corner / 2;
        Ints east = tiles_off(lookahead, level, column);
        Ints north = tiles_off(lookahead, level, row);
        footprint.place[corner] = north * (2 * lookahead->window + 1) + east;
        footprint.cell[corner] = level->first_cell + (row - north * level->cells) * level->cells +
                                 column - east * level->cells;
    }
    return footprint;
}

INLINE const int32_t *middle_of_window(const Lookahead *lookahead, int32_t tile) {
    int32_t side = 2 * lookahead->window + 1;
    return window_of(lookahead, tile) + side * side / 2;
}

// Returns what a person at the point adds to one of the cells.
INLINE Ints mass_in(const Footprint *footprint, int corner) {
    Floats east = corner % 2 ? footprint->share.x : 1.0F - footprint->share.x;
    Floats north = corner / 2 ? footprint->share.y : 1.0F - footprint->share.y;
    return to_ints(east * north * (float)PERSON_MASS);
}

// A person's present velocity, and for how long it can be trusted.
typedef struct {
    Vec position, velocity;
    Floats time; // s
} Extrapolation;

INLINE Extrapolation read_extrapolation(const KernelContext *context, Batch batch) {
    const Lookahead *lookahead = lookahead_of(context);
    Extrapolation motion = {read_vec(context->people.x, context->people.y, batch),
                            read_vec(context->people.vx, context->people.vy, batch), splat(0)};
    Leaf leaf = leaf_at(&context->site_data, motion.position);
    Floats levels = trusted_levels(lookahead, batch.tile, leaf, motion.velocity,
                                   local_inconsistency(lookahead, batch.tile, leaf));
    for (int level = 1; level <= lookahead->levels; level++) {
        motion.time = choose(at_least(levels, splat((float)level)),
                             splat(lookahead->level[level].ahead), motion.time);
    }
    return motion;
}

// Beyond that time a person counts as standing still. If they counted nowhere, a jam would vanish.
INLINE Vec expected_at(const Extrapolation *motion, const Level *level) {
    return plus(motion->position,
                times(motion->velocity, minimum(motion->time, splat(level->ahead))));
}

// The cells are wide, so a batch has only a few different footprints. Each makes four additions.
INLINE void deposit(const Lookahead *lookahead, int32_t tile, const Footprint *footprint,
                    uint32_t lanes) {
    while (lanes) {
        Mask alike = mask_of_bits(lanes);
        int lane = take_bit(&lanes);
        alike = alike & equal_int(footprint->west, splat_int(lane_int(footprint->west, lane))) &
                equal_int(footprint->south, splat_int(lane_int(footprint->south, lane)));
        lanes &= ~mask_bits(alike);
        for (int corner = 0; corner < 4; corner++) {
            int32_t record =
                middle_of_window(lookahead, tile)[lane_int(footprint->place[corner], lane)];
            int32_t cell =
                record * lookahead->pyramid_cells + lane_int(footprint->cell[corner], lane);
            Ints masses = choose_int(alike, mass_in(footprint, corner), splat_int(0));
            if (record != NO_TILE) {
                shared_add_int(lookahead->pyramids + cell, sum_of_lanes(masses));
            }
        }
    }
}

INLINE void kernel_deposit(const LookaheadArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const Lookahead *lookahead = lookahead_of(context);
    Extrapolation motion = read_extrapolation(context, batch);
    Mask inside = negate(has_left(context, batch));
    for (const Level *level = lookahead->level + 1; level <= lookahead->level + lookahead->levels;
         level++) {
        Footprint footprint = footprint_at(context, batch.tile, level, expected_at(&motion, level));
        deposit(lookahead, batch.tile, &footprint, batch_bits(batch, inside));
    }
}

typedef struct {
    Floats density; // per m²
    Vec gradient;   // per m³
} Density;

// Returns the density of the others where a person expects to be. It is zero where a cell is
// closed.
INLINE Density future_density(const KernelContext *context, int32_t tile, const Level *level,
                              const Extrapolation *own) {
    Footprint footprint = footprint_at(context, tile, level, expected_at(own, level));
    Mask open = every_lane();
    Floats mass[4];
    const Lookahead *lookahead = lookahead_of(context);
    for (int corner = 0; corner < 4; corner++) {
        Ints record = gather_int(middle_of_window(lookahead, tile), footprint.place[corner]);
        Mask exists = below_int(splat_int(NO_TILE), record);
        Ints cell = record * lookahead->pyramid_cells + footprint.cell[corner];
        Ints all = gather_int(lookahead->pyramids, choose_int(exists, cell, splat_int(0)));
        open = open & exists & below_int(splat_int(-1), all);
        mass[corner] = to_floats(all - mass_in(&footprint, corner));
    }
    float per_metre = (float)level->cells / context->site_data.tile_size;
    Floats scale = or_zero(open, splat(per_metre * per_metre / PERSON_MASS));
    Floats south = mix(mass[0], mass[1], footprint.share.x);
    Floats north = mix(mass[2], mass[3], footprint.share.x);
    Vec rise = vec(mix(mass[1] - mass[0], mass[3] - mass[2], footprint.share.y), north - south);
    Density found = {mix(south, north, footprint.share.y) * scale, times(rise, scale * per_metre)};
    return found;
}
