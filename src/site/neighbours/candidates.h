// The queue of people who may be within reach of a batch's lanes.
#pragma once

#include "core/simd/top_k.h"
#include "site/batch.h"
#include "site/neighbours/bin_scan.h"

enum {
    PLACE_MASK = 255, // places below MAX_NEIGHBOURS stand for those kept from earlier queues
    QUEUE_SIZE = LANES == 1 ? 16 : PLACE_MASK + 1 - MAX_NEIGHBOURS,
    QUEUE_PADDING = LANES < KEY_GROUP ? KEY_GROUP : LANES,
    QUEUE_CAPACITY = QUEUE_SIZE + QUEUE_PADDING,
};

typedef struct {
    int32_t index[QUEUE_CAPACITY];
    float x[QUEUE_CAPACITY], y[QUEUE_CAPACITY];
    int32_t wanted_by[QUEUE_CAPACITY]; // a bit for each lane
    int queued;
    const KernelContext *context;
    const Bodies *bodies;
    const View *view;
    Bounds bounds;
    Ints self;
    Floats reach;
} Search;

INLINE Vec queued_position(const Search *search, int64_t place) {
    return vec_splat(search->x[place], search->y[place]);
}

INLINE Floats queued_distance2(const Search *search, int64_t place, Vec eye) {
    Vec offset = minus(eye, queued_position(search, place));
    return dot(offset, offset);
}

INLINE Mask wanting(const Search *search, int64_t place) {
    return mask_of_bits((uint32_t)search->wanted_by[place]);
}

// The people of a view who have yet to be queued.
typedef struct {
    BinScan bins;
    Span rest;
} Candidates;

INLINE Candidates start_candidates(const Search *search) {
    Candidates candidates = {
        start_bins(search->context, search->bodies->tile, search->view, search->bounds), {0, 0}};
    return candidates;
}

INLINE Mask in_bounds(Vec point, Bounds box) {
    return at_least(point.x, splat(box.left)) & at_most(point.x, splat(box.right)) &
           at_least(point.y, splat(box.bottom)) & at_most(point.y, splat(box.top));
}

// Queues those of the next LANES people who are within bounds, and returns the new length. Here a
// lane holds a candidate.
INLINE int queue_people(Search *search, int queued, Span *people, Bounds bounds) {
    int32_t count = people->count < LANES ? people->count : LANES;
    int32_t end = people->first + count;
    // The load must not run past the last person's data. A crowd always has room for the first
    // LANES.
    int32_t start = end < LANES ? 0 : end - LANES;
    Ints index = lane_numbers() + start;
    Floats at[2];
    load_heads(search->context->neighbour_data + NEIGHBOUR_DATA_QUADS * (int64_t)start, at);
    Mask chosen = below_int(splat_int(people->first - 1), index) &
                  below_int(index, splat_int(end)) & in_bounds(vec(at[0], at[1]), bounds);
    people->first = end;
    people->count -= count;
    pack_floats(search->x + queued, at[0], chosen);
    pack_floats(search->y + queued, at[1], chosen);
    return queued + pack_lanes(search->index + queued, index, chosen);
}

// Refills the queue with the next candidates, and leaves `wanted_by` unset. Returns true if there
// may be more.
STAGE bool fill_queue(Search *search, Candidates *candidates) {
    Candidates left = *candidates;
    Bounds bounds = search->bounds;
    int queued = 0;
    while (queued + LANES <= QUEUE_SIZE &&
           (left.rest.count > 0 || next_people(&left.bins, &left.rest))) {
        if (left.rest.count > 0) {
            queued = queue_people(search, queued, &left.rest, bounds);
        }
    }
    *candidates = left;
    search->queued = queued;
    return queued + LANES > QUEUE_SIZE;
}

// Pads the queue with entries that no lane wants, so that loops may go by whole vectors and groups.
INLINE void pad_queue(Search *search) {
    for (int place = search->queued; place < search->queued + QUEUE_PADDING; place += LANES) {
        store(search->x + place, splat(0));
        store(search->y + place, splat(0));
        store_ints(search->index + place, splat_int(0));
        store_ints(search->wanted_by + place, splat_int(0));
    }
}

INLINE void want_all(Search *search) {
    for (int first = 0, queued = search->queued; first < queued; first += LANES) {
        store_ints(search->wanted_by + first, splat_int(-1));
    }
}

// Marks each candidate for the lanes within reach of it. A lane may then want its own person too.
INLINE void want_those_within(Search *search, Floats reach2) {
    Vec eye = search->bodies->position;
    for (int place = 0, queued = search->queued; place < queued; place++) {
        search->wanted_by[place] =
            (int32_t)mask_bits(below(queued_distance2(search, place, eye), reach2));
    }
}

// Removes the candidates whom no lane wants.
INLINE void drop_unwanted(Search *search) {
    int count = 0;
    for (int first = 0, queued = search->queued; first < queued; first += LANES) {
        Ints lanes = load_ints(search->wanted_by + first);
        Mask wanted = has_bits(lanes, -1) & first_lanes(queued - first);
        pack_floats(search->x + count, load(search->x + first), wanted);
        pack_floats(search->y + count, load(search->y + first), wanted);
        pack_lanes(search->index + count, load_ints(search->index + first), wanted);
        count += pack_lanes(search->wanted_by + count, lanes, wanted);
    }
    search->queued = count;
}

// Queues a person only if some lane wants them.
INLINE void offer_to_queue(Search *search, int32_t person, Mask wanted) {
    const Quad *data = search->context->neighbour_data + NEIGHBOUR_DATA_QUADS * (int64_t)person;
    int place = search->queued;
    search->index[place] = person;
    search->wanted_by[place] = (int32_t)mask_bits(wanted);
    search->x[place] = data->value[0];
    search->y[place] = data->value[1];
    search->queued += any_lane(wanted);
}
