// The people within reach of a single lane, and which of them it cannot see. This is to a GPU's
// thread what the queue of candidates is to a vector, and it keeps their order.
#pragma once

#include <assert.h>

#include "core/simd/on_chip.h"
#include "site/neighbours/keys.h"
#include "site/neighbours/sight.h"

enum { SHORTLIST = 32 /* a word has a bit for each */, FILLED_AT_ONCE = 4 };

typedef struct {
    int32_t index[MAX_NEIGHBOURS + 1];
} IndexList;
static_assert((int)SHORTLIST <= (int)MAX_NEIGHBOURS, "the candidates fit in the list");

// One person's look through one view.
typedef struct {
    const KernelContext *context;
    const View *view;
    bool through_link;
    int32_t self;
    Vec eye;
    float reach;
    Bounds bounds;
    int32_t *listed;
    int count;
    Candidates left;
} Shortlist;

// `self` is never listed. Returns false if nobody can be seen through that view.
INLINE bool start_shortlist(Shortlist *list, const KernelContext *context, const Bodies *bodies,
                            int view, float reach, int32_t self, IndexList *room) {
    list->context = context;
    list->view = view_of(bodies, view);
    list->through_link = view > 0;
    list->self = self;
    list->eye = bodies->position;
    list->reach = reach;
    list->bounds = bounds_around(list->eye, reach);
    list->listed = room->index;
    if (view > 0 && !is_link_in_reach(list->view, list->bounds, list->eye, reach)) {
        return false;
    }
    list->left.bins = start_bins(context, bodies->tile, list->view, list->bounds);
    list->left.rest.count = 0;
    return true;
}

INLINE const Quad *data_of(const KernelContext *context, int32_t person) {
    return context->neighbour_data + NEIGHBOUR_DATA_QUADS * (int64_t)person;
}

INLINE Vec position_in(const Quad *data) {
    Quad motion = *data;
    return vec(motion.value[0], motion.value[1]);
}

INLINE Vec listed_position(const Shortlist *list, int place) {
    return position_in(data_of(list->context, list->listed[place]));
}

INLINE float listed_distance2(const Shortlist *list, int place) {
    Vec offset = minus(list->eye, listed_position(list, place));
    return dot(offset, offset);
}

// Takes the first FILLED_AT_ONCE of the people, so that their loads are in flight together. Returns
// the list's new end.
INLINE int32_t *list_those_within(const Shortlist *list, int32_t *end, Span people, float reach2) {
    const Quad *data = data_of(list->context, people.first);
    float distance2[FILLED_AT_ONCE];
    for (int64_t k = 0; k < FILLED_AT_ONCE; k++) {
        const Quad *read = data + NEIGHBOUR_DATA_QUADS * k;
        Vec offset = minus(list->eye, k < people.count ? position_in(read) : list->eye);
        distance2[k] = dot(offset, offset);
    }
    for (int32_t k = 0; k < FILLED_AT_ONCE; k++) {
        if (k < people.count && distance2[k] < reach2 && people.first + k != list->self) {
            *end++ = people.first + k;
        }
    }
    return end;
}

// Lists the next candidates who are within reach. Returns true if there may be more.
INLINE bool fill_shortlist(Shortlist *list) {
    float reach2 = key_of_reach(list->reach);
    Span *rest = &list->left.rest;
    int32_t *end = list->listed;
    const int32_t *full = list->listed + SHORTLIST - FILLED_AT_ONCE;
    while (end <= full && (rest->count > 0 || next_people(&list->left.bins, rest))) {
        ROLLED
        while (rest->count > 0 && end <= full) {
            end = list_those_within(list, end, *rest, reach2);
            rest->first += FILLED_AT_ONCE;
            rest->count -= FILLED_AT_ONCE;
        }
    }
    list->count = (int)(end - list->listed);
    return end > full;
}

// `seen` has a bit for each place. Returns it without those whom a wall that the eye faces hides.
INLINE uint32_t seen_past_wall(const Shortlist *list, uint32_t seen, const Walls *walls,
                               int64_t w) {
    Vec start = wall_start(walls, w);
    Vec span = wall_span(walls, w);
    Vec right = minus(list->eye, start);
    Vec left = minus(list->eye, edge_end(wall_edge(walls, w)));
    for (uint32_t rest = seen; rest;) {
        int place = take_bit(&rest);
        Vec person = listed_position(list, place);
        if (is_behind(start, span, person) & in_wedge(minus(list->eye, person), right, left)) {
            seen &= ~(1U << place);
        }
    }
    return seen;
}

// Returns those of the scan's chunk that the eye faces.
INLINE uint64_t walls_faced(const WallScan *scan, Vec eye, float reach) {
    uint64_t faced = 0;
    for (uint64_t rest = scan->found; rest;) {
        int bit = take_long_bit(&rest);
        faced |= (uint64_t)faces_wall(scan->walls, scan->first + bit, eye, reach) << bit;
    }
    return faced;
}

// Returns a bit for each listed person who is in sight.
INLINE uint32_t those_in_sight(const Shortlist *list) {
    uint32_t seen = (uint32_t)((1ULL << list->count) - 1);
    for (uint32_t rest = list->through_link ? seen : 0; rest;) {
        int place = take_bit(&rest);
        if (!through_link(list->view, list->eye, listed_position(list, place))) {
            seen &= ~(1U << place);
        }
    }
    const Walls *walls = &list->context->site_data.walls;
    WallScan scan;
    for (start_scan(&scan, walls, list->view->walls, list->bounds); seen && next_walls(&scan);) {
        for (uint64_t faced = walls_faced(&scan, list->eye, list->reach); faced;) {
            seen = seen_past_wall(list, seen, walls, take_wall(&scan, &faced));
        }
    }
    return seen;
}
