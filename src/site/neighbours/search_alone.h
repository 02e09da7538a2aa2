// The search for neighbours in one lane, as a GPU's thread makes it. It finds whom the search in a
// vector does, but keeps only a list of indices. Those within reach are listed first and ranked
// afterwards, so that the threads of a warp do the costly ranking at the same time.
#pragma once

#include "site/neighbours/shortlist.h"

typedef struct {
    int count;
    ON_CHIP(IndexList, list); // the candidates during the search, and then the nearest first
} Neighbours;

INLINE Mask has_neighbour(const Neighbours *found, int k) {
    return k < found->count;
}

INLINE const Ints *neighbour_index(const Neighbours *found, int k) {
    return found->list->index + k;
}

// For keys, which are never NaN or -0, a GPU's own minimum and maximum give the same bits.
#ifdef __CUDA_ARCH__
#define lower_key fminf
#define higher_key fmaxf
#else
#define lower_key minimum
#define higher_key maximum
#endif

// The nearest so far, in order.
typedef struct {
    float *key;
    int32_t *index;
    int places;
} Ranking;

// A newcomer goes behind those with the same key.
INLINE void rank_person(Ranking best, float key, int32_t person) {
    for (int k = best.places - 1; k > 0; k--) {
        int32_t kept = key < best.key[k] ? person : best.index[k];
        best.index[k] = key < best.key[k - 1] ? best.index[k - 1] : kept;
        best.key[k] = lower_key(best.key[k], higher_key(best.key[k - 1], key));
    }
    best.index[0] = key < best.key[0] ? person : best.index[0];
    best.key[0] = lower_key(best.key[0], key);
}

INLINE void rank_view(Shortlist *list, Ranking best) {
    for (bool more = true; more;) {
        more = fill_shortlist(list);
        for (uint32_t seen = those_in_sight(list); seen;) {
            int place = take_bit(&seen);
            rank_person(best, with_place(listed_distance2(list, place), 0), list->listed[place]);
        }
    }
}

INLINE Floats search_with(const KernelContext *context, Batch batch, const Bodies *bodies,
                          Floats reach, Ranking best, Neighbours *found) {
    for (int k = 0; k < best.places; k++) {
        best.key[k] = NO_KEY;
        best.index[k] = batch.first;
    }
    for (int v = 0; v < bodies->tile->views.count; v++) {
        Shortlist list;
        if (start_shortlist(&list, context, bodies, v, reach, batch.first, found->list)) {
            rank_view(&list, best);
        }
    }
    int wanted = context->avoidance.neighbours;
    float last = NO_KEY;
    found->count = 0;
    for (int k = 0; k < best.places; k++) {
        found->list->index[k] = best.index[k];
        found->count += k < wanted && is_key(best.key[k]);
        last = k < wanted ? with_place(best.key[k], k) : last;
    }
    return last;
}

// Returns the key of the last place, which is no key if too few were found.
INLINE Floats search_within(const KernelContext *context, Batch batch, const Bodies *bodies,
                            Floats reach, Neighbours *found) {
    PLACE_ON_CHIP(IndexList, found->list);
    if (context->avoidance.neighbours <= USUAL_NEIGHBOURS) { // These stay in registers.
        float keys[USUAL_NEIGHBOURS];
        int32_t indices[USUAL_NEIGHBOURS];
        Ranking best = {keys, indices, USUAL_NEIGHBOURS};
        return search_with(context, batch, bodies, reach, best, found);
    }
    float keys[MAX_NEIGHBOURS];
    int32_t indices[MAX_NEIGHBOURS];
    Ranking best = {keys, indices, context->avoidance.neighbours};
    return search_with(context, batch, bodies, reach, best, found);
}
