// A batch's lists of neighbours share a block of rows, with a place for each person in each row.
// The touchable neighbours fill the first half from its front, the distant ones fill it from its
// back, and the threats fill the second half. A list's order depends only on the people in it.
#pragma once

#include "models/implicit/slots.h"

typedef struct {
    int32_t *first;
    int32_t stride;
    Ints lengths;
    int32_t longest;
} Rows;

INLINE Rows empty_rows(const KernelContext *context, Batch batch, List list) {
    int32_t depth = read_batch_int(context, SLOT_DEPTH, batch);
    int64_t row = list == LIST_TOUCHABLE ? 0 : depth - (list == LIST_DISTANT && depth > 0);
    Rows rows = {implicit_of(context)->neighbours + read_batch_int(context, SLOT_FIRST, batch) +
                     row * batch.count,
                 list == LIST_DISTANT ? -batch.count : batch.count, splat_int(0), 0};
    return rows;
}

INLINE Rows read_rows(const KernelContext *context, Batch batch, List list) {
    Rows rows = empty_rows(context, batch, list);
    Floats lengths = read_slot(context, SLOT_LENGTHS + (int32_t)list, batch);
    rows.lengths = to_ints(lengths);
    rows.longest = (int32_t)highest(lengths);
    return rows;
}

INLINE void write_lengths(const KernelContext *context, Batch batch, List list, const Rows *rows) {
    write_slot(context, SLOT_LENGTHS + (int32_t)list, batch, to_floats(rows->lengths));
}

// `lanes` must leave out the spare lanes.
INLINE void list_append(Rows *rows, Ints entries, Mask lanes) {
    scatter(rows->first, rows->lengths * rows->stride + lane_numbers(), entries, lanes);
    rows->lengths = choose_int(lanes, rows->lengths + 1, rows->lengths);
}

// A batch's people, at their trial velocities.
typedef struct {
    Batch batch;
    Vec position, velocity;
    Floats radius;
} Trial;

INLINE Trial read_trial(const KernelContext *context, Batch batch) {
    Trial trial = {batch, read_vec(context->people.x, context->people.y, batch),
                   read_slots(context, implicit_of(context)->trial + ITERATE_VELOCITY, batch),
                   read_floats(context->people.radius, batch)};
    return trial;
}

// One row of a list. The numbers of a neighbour who is not present mean nothing, and may be NaN.
typedef struct {
    Ints entry;
    Mask present, hidden;
    Vec offset, closing;
    Floats radii;
} ListedNeighbour;

// A term of the energy is one long chain of loads, roots and quotients. It is cut into stages that
// each go over several rows, so that a CPU can overlap the rows' chains.
enum { STAGED_ROWS = LANES == 1 ? 1 : 8 };

INLINE void load_neighbour(const KernelContext *context, const Trial *trial, const int32_t *indices,
                           ListedNeighbour *neighbour) {
    const Implicit *implicit = implicit_of(context);
    const float *places[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        places[lane] = implicit->trials[(uint32_t)indices[lane]].value;
    }
    Floats motion[4];
    load_fours(places, motion);
    neighbour->offset = minus(vec(motion[0], motion[1]), trial->position);
    neighbour->closing = minus(trial->velocity, vec(motion[2], motion[3]));
    neighbour->radii = trial->radius + (implicit->common_radius > 0
                                            ? splat(implicit->common_radius)
                                            : gather(context->people.radius,
                                                     neighbour->entry & (HIDDEN_NEIGHBOUR - 1)));
}

// Reads up to STAGED_ROWS rows, and returns how many.
INLINE int32_t read_neighbours(const KernelContext *context, const Trial *trial, const Rows *rows,
                               int32_t first, ListedNeighbour *neighbours) {
    int32_t count = rows->longest - first < STAGED_ROWS ? rows->longest - first : STAGED_ROWS;
    int32_t indices[STAGED_ROWS][LANES];
    for (int32_t k = 0; k < count; k++) {
        const int32_t *row = rows->first + (int64_t)(first + k) * rows->stride;
        ListedNeighbour *neighbour = neighbours + k;
        neighbour->present = below_int(splat_int(first + k), rows->lengths);
        neighbour->entry = as_ints(or_zero(
            neighbour->present, load_first((const float *)(const void *)row, trial->batch.count)));
        neighbour->hidden = has_bits(neighbour->entry, HIDDEN_NEIGHBOUR);
        Ints index = neighbour->entry & (HIDDEN_NEIGHBOUR - 1);
        store_ints(indices[k], index);
    }
    for (int32_t k = 0; k < count; k++) {
        load_neighbour(context, trial, indices[k], neighbours + k);
    }
    return count;
}
