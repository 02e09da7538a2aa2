// The search for neighbours in a vector. The queued people are broadcast to all lanes one by one.
// Each gets a key in every lane that sees them, with its place in the queue. The lowest are kept.
#pragma once

#include "site/neighbours/keys.h"
#include "site/neighbours/sight.h"

typedef struct {
    int count; // places that any lane fills
    // Nearest first. An empty place has NO_KEY, and the index of the lane's own person.
    Floats key[MAX_NEIGHBOURS];
    Ints index[MAX_NEIGHBOURS];
} Neighbours;

INLINE Mask has_neighbour(const Neighbours *found, int k) {
    return is_key(found->key[k]);
}

INLINE const Ints *neighbour_index(const Neighbours *found, int k) {
    return found->index + k;
}

// Returns a candidate's key, without its place in the lowest bits.
INLINE Floats queued_key(const Search *search, int64_t place) {
    return choose(wanting(search, place), queued_distance2(search, place, search->bodies->position),
                  splat(NO_KEY));
}

// Nobody is their own neighbour. Here a lane holds a queued person.
INLINE void exclude_selves(Search *search, Batch batch) {
    int32_t spare = (int32_t)mask_bits(negate(first_lanes(batch.count)));
    for (int first = 0; first < search->queued; first += LANES) {
        // The lanes past the queue's end hold anything.
        Ints lane = (load_ints(search->index + first) & INT32_MAX) - batch.first;
        Ints own = splat_int(1) << (lane & (LANES - 1));
        own = choose_int(equal_int(lane, splat_int(0)), own | spare, own);
        Mask in_batch = below_int(splat_int(-1), lane) & below_int(lane, splat_int(batch.count));
        Ints wanted_by = load_ints(search->wanted_by + first);
        store_ints(search->wanted_by + first, choose_int(in_batch, wanted_by & ~own, wanted_by));
    }
}

INLINE void keep_usual(const Search *search, Floats *kept, int wanted) {
    Floats best[USUAL_NEIGHBOURS];
    for (int k = 0; k < USUAL_NEIGHBOURS; k++) {
        best[k] = k < wanted ? kept[k] : splat(NO_KEY);
    }
    Ints place = splat_int(MAX_NEIGHBOURS);
    for (int64_t first = 0; first < search->queued; first += KEY_GROUP) {
        Floats group[KEY_GROUP];
        for (int k = 0; k < KEY_GROUP; k++) {
            group[k] = with_place(queued_key(search, first + k), place);
            place += 1;
        }
        insert_group(best, group);
    }
    for (int k = 0; k < USUAL_NEIGHBOURS; k++) {
        kept[k] = best[k];
    }
}

STAGE void keep_lowest(Search *search, Neighbours *found) {
    int wanted = search->context->avoidance.neighbours;
    if (wanted <= USUAL_NEIGHBOURS) {
        pad_queue(search);
        keep_usual(search, found->key, wanted);
        return;
    }
    for (int place = 0; place < search->queued; place++) {
        insert_key(found->key, wanted,
                   with_place(queued_key(search, place), splat_int(place + MAX_NEIGHBOURS)));
    }
}

// Drops the kept keys that are out of reach, looks up whom the others stand for, and renumbers them
// so that the queue can be used again. A kept key only ever moves to a later place, so the loop
// runs from the back.
INLINE void resolve_places(const Search *search, Floats reach2, Neighbours *found) {
    int earlier = found->count;
    for (int k = search->context->avoidance.neighbours - 1; k >= 0; k--) {
        Mask filled = below(found->key[k], reach2);
        if (!any_lane(filled)) {
            found->key[k] = splat(NO_KEY);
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
        found->key[k] = choose(filled, with_place(found->key[k], splat_int(k)), splat(NO_KEY));
    }
}

STAGE void search_view(Search *search, Batch batch, Neighbours *found) {
    Floats reach2 = key_of_reach(search->reach);
    Candidates candidates = start_candidates(search);
    for (bool more = true; more;) {
        more = fill_queue(search, &candidates);
        if (search->queued > 0) {
            want_those_in_sight(search, reach2);
            exclude_selves(search, batch);
            keep_lowest(search, found);
            resolve_places(search, reach2, found);
        }
    }
}

// Returns the key of the last place, which is NO_KEY in a lane that has found too few.
INLINE Floats search_within(const KernelContext *context, Batch batch, const Bodies *bodies,
                            Floats reach, Neighbours *found) {
    found->count = 0;
    for (int k = 0; k < context->avoidance.neighbours; k++) {
        found->key[k] = splat(NO_KEY);
    }
    Search search;
    search.context = context;
    search.bodies = bodies;
    search.self = batch_indices(batch);
    search.reach = reach;
    search.bounds = bounds_around(bodies->position, reach);
    for (int v = 0; v < bodies->tile->views.count; v++) {
        if (select_view(&search, v)) {
            search_view(&search, batch, found);
        }
    }
    return found->key[context->avoidance.neighbours - 1];
}
