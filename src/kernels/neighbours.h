// Each person's nearest neighbours in plain sight.
//
// The people round a batch are broadcast to all lanes one by one. Each gets a key in every lane:
// its squared distance, with its place in the queue in the lowest bits. Walls strike out keys, and
// a chain of minima and maxima keeps the lowest. Distances that agree to 1 part in 65,000 tie, and
// go by the order of visit, which is geometric and so the same for any batch and partition.
#pragma once

#include "kernels/bin_scan.h"
#include "kernels/sight.h"

typedef struct {
    int count; // places that any lane fills
    // Nearest first. An empty place has NO_KEY, and the index of the lane's own person.
    Floats key[MAX_NEIGHBOURS];
    Ints index[MAX_NEIGHBOURS];
} Neighbours;

INLINE void run_chain(const Search *search, Floats *best, int links) {
    for (int place = 0; place < search->queued; place++) {
        Floats key = search->key[place];

        for (int k = links - 1; k > 0; k--) {
            best[k] = minimum(best[k], maximum(best[k - 1], key));
        }
        best[0] = minimum(best[0], key);
    }
}

STAGE void keep_lowest(const Search *search, Neighbours *found) {
    int wanted = search->step->avoidance.neighbours;
    if (wanted > USUAL_NEIGHBOURS) {
        run_chain(search, found->key, wanted);
        return;
    }
    Floats best[USUAL_NEIGHBOURS];
    for (int k = 0; k < USUAL_NEIGHBOURS; k++) {
        best[k] = k < wanted ? found->key[k] : splat(NO_KEY);
    }
    run_chain(search, best, USUAL_NEIGHBOURS);
    for (int k = 0; k < USUAL_NEIGHBOURS; k++) {
        found->key[k] = best[k];
    }
}

// Looks up whom the kept keys stand for, and renumbers them so that the queue can be used again.
// A kept key only ever moves to a later place, hence from the back.
INLINE void resolve_places(const Search *search, Neighbours *found) {
    int earlier = found->count;
    for (int k = search->step->avoidance.neighbours - 1; k >= 0; k--) {
        Mask filled = is_key(found->key[k]);
        if (!any_lane(filled)) {
            continue;
        }
        found->count = found->count > k ? found->count : k + 1;
        Ints place = as_ints(found->key[k]) & PLACE_MASK;
        Mask queued = filled & below_int(splat_int(MAX_NEIGHBOURS - 1), place);
        Ints index = look_up(search->index, search->queued,
                             choose_int(queued, place - MAX_NEIGHBOURS, splat_int(0)));
        for (int before = 0; before < earlier && before <= k; before++) {
            index = choose_int(equal_int(place, splat_int(before)), found->index[before], index);
        }
        found->index[k] = choose_int(filled, index, search->self);
        Floats renumbered = as_floats((as_ints(found->key[k]) & ~PLACE_MASK) | k);
        found->key[k] = choose(filled, renumbered, splat(NO_KEY));
    }
}

STAGE void drain_queue(Search *search, Neighbours *found) {
    if (search->queued == 0) {
        return;
    }
    strike_out_unseen(search);
    keep_lowest(search, found);
    resolve_places(search, found);
    search->queued = 0;
}

// No branch depends on the person: one whom no lane wants is overwritten by the next.
INLINE void queue_people(Search *search, int32_t first, int32_t end, Neighbours *found) {
    const Quad *portraits = search->step->portraits;
    Vec eye = search->bodies->position;
    Floats reach2 = search->reach * search->reach;
    Ints self = search->self;
    while (first < end) {
        int queued = search->queued;
        int32_t stop = end - first < QUEUE_SIZE - queued ? end : first + QUEUE_SIZE - queued;
        for (; first < stop; first++) {
            float x = portraits[PORTRAIT_QUADS * (int64_t)first].value[0];
            float y = portraits[PORTRAIT_QUADS * (int64_t)first].value[1];
            Vec offset = minus(vec_splat(x, y), eye);
            Ints rounded = as_ints(dot(offset, offset)) & ~PLACE_MASK;
            Mask wanted =
                below(as_floats(rounded), reach2) & negate(equal_int(self, splat_int(first)));
            search->key[queued] =
                choose(wanted, as_floats(rounded | (queued + MAX_NEIGHBOURS)), splat(NO_KEY));
            search->index[queued] = first;
            search->wanted_by[queued] = mask_bits(wanted);
            search->x[queued] = x;
            search->y[queued] = y;
            queued += any_lane(wanted);
        }
        search->queued = queued;
        if (queued == QUEUE_SIZE) {
            drain_queue(search, found);
        }
    }
}

STAGE void search_view(Search *search, Neighbours *found) {
    BinScan scan = start_bins(search->step, search->bodies->tile, search->view, search->bounds);
    for (Span people; next_people(&scan, &people);) {
        queue_people(search, people.first, people.first + people.count, found);
    }
    drain_queue(search, found);
}

INLINE void search_within(Search *search, Floats reach, Neighbours *found) {
    found->count = 0;
    for (int k = 0; k < search->step->avoidance.neighbours; k++) {
        found->key[k] = splat(NO_KEY);
    }
    search->reach = reach;
    search->bounds = bounds_around(search->bodies->position, reach);
    search->queued = 0;
    for (int v = 0; v < search->bodies->tile->views.count; v++) {
        search->view = view_of(search->bodies, v);
        if (v == 0 || edge_touches(search->view->link, search->bounds)) {
            search_view(search, found);
        }
    }
}

// Searches a little further than sufficed in the last step, and the whole range only if that falls
// short. The result is the same either way.
STAGE void find_neighbours(const Step *step, Batch batch, const Bodies *bodies, Neighbours *found) {
    Search search;
    search.step = step;
    search.bodies = bodies;
    search.self = batch_indices(batch);
    Floats range = splat(step->avoidance.range);
    const Floats *last = found->key + step->avoidance.neighbours - 1;

    Floats reach = minimum(read_floats(step->people.reach, batch), range);
    search_within(&search, reach, found);
    Mask fell_short = negate(is_key(*last)) & below(reach, range);
    if (any_lane(fell_short)) {
        search_within(&search, choose(fell_short, range, reach), found);
    }
    write_floats(step->people.reach, batch, minimum(root(*last) + 0.2F, range));
}
