// The queue of people who may be a batch's neighbours, and which of them walls hide from whom.
#pragma once

#include "kernels/walls.h"

enum {
    PLACE_MASK = 255, // places below MAX_NEIGHBOURS stand for those kept from earlier queues
    QUEUE_SIZE = LANES == 1 ? 16 : PLACE_MASK + 1 - MAX_NEIGHBOURS,
    USUAL_NEIGHBOURS = 10, // a chain this long stays in registers
};
#define NO_KEY 1e30F

typedef struct {
    const Step *step;
    const Bodies *bodies;
    const View *view;
    Ints self;
    Floats reach;
    Bounds bounds;
    int queued;
    int32_t index[QUEUE_SIZE];
    uint32_t wanted_by[QUEUE_SIZE]; // a bit for each lane
    float x[QUEUE_SIZE], y[QUEUE_SIZE];
    Floats key[QUEUE_SIZE];
} Search;

INLINE Mask is_key(Floats key) {
    return below(key, splat(NO_KEY));
}

INLINE Vec queued_position(const Search *search, int place) {
    return vec_splat(search->x[place], search->y[place]);
}

// The walls of a chunk that some lane faces within its reach.
typedef struct {
    int count;
    Edge edge[WALL_CHUNK + LANES];
    Mask facing[WALL_CHUNK + LANES];
} Screens;

INLINE void find_screens(const Search *search, const WallScan *scan, Screens *screens) {
    Vec eye = search->bodies->position;
    Floats reach = search->reach * 1.001F + 0.005F;
    int count = 0;
    for (int w = 0; w < scan->count; w++) {
        Edge wall = wall_edge(scan->walls, scan->found[w]);
        Vec offset = edge_offset(wall, eye);
        Mask facing =
            negate(negative(edge_side(wall, eye))) & below(dot(offset, offset), reach * reach);
        screens->edge[count] = wall;
        screens->facing[count] = facing;
        count += any_lane(facing);
    }
    screens->count = count;
}

// Pairs a screen with each queued person who is behind it and wanted by a lane that faces it.
INLINE int pair_with_queue(const Search *search, const Screens *screens, int screen,
                           int32_t *pairs) {
    int32_t facing = (int32_t)mask_bits(screens->facing[screen]);
    Edge wall = screens->edge[screen];
    int count = 0;
    for (int first = 0, queued = search->queued; first < queued; first += LANES) {
        Vec point = vec(load(search->x + first), load(search->y + first));
        Ints lanes = as_ints(load((const float *)(const void *)search->wanted_by + first)) & facing;
        Mask behind = negative(edge_side(wall, point)) & first_lanes(queued - first) &
                      below_int(splat_int(0), lanes);
        count +=
            pack_lanes(pairs + count, lane_numbers() + (first + screen * (PLACE_MASK + 1)), behind);
    }
    return count;
}

INLINE void strike_out_pairs(Search *search, const Screens *screens, const int32_t *pairs,
                             int count) {
    Vec eye = search->bodies->position;
    for (int p = 0; p < count; p++) {
        uint32_t place = (uint32_t)pairs[p] % (PLACE_MASK + 1);
        uint32_t screen = (uint32_t)pairs[p] / (PLACE_MASK + 1);
        Vec ray = minus(queued_position(search, (int)place), eye);
        Mask hidden = screens->facing[screen] & points_at(screens->edge[screen], eye, ray);
        search->key[place] = choose(hidden, splat(NO_KEY), search->key[place]);
    }
}

STAGE void strike_out_hidden(Search *search) {
    WallScan scan;
    start_scan(&scan, &search->step->terrain.walls, search->view->walls, search->bounds);
    while (next_walls(&scan)) {
        Screens screens;
        find_screens(search, &scan, &screens);
        int32_t pairs[2 * QUEUE_SIZE + LANES];
        int count = 0;
        for (int screen = 0; screen < screens.count; screen++) {
            count += pair_with_queue(search, &screens, screen, pairs + count);
            if (count > QUEUE_SIZE || screen == screens.count - 1) {
                strike_out_pairs(search, &screens, pairs, count);
                count = 0;
            }
        }
    }
}

INLINE void strike_out_beside_link(Search *search) {
    for (int place = 0; place < search->queued; place++) {
        Mask seen =
            through_link(search->view, search->bodies->position, queued_position(search, place));
        search->key[place] = choose(seen, search->key[place], splat(NO_KEY));
    }
}

// Leaves NO_KEY wherever a lane cannot see a queued person.
INLINE void strike_out_unseen(Search *search) {
    if (search->view != view_of(search->bodies, 0)) {
        strike_out_beside_link(search);
    }
    strike_out_hidden(search);
}

// Takes a place only if some lane wants them.
INLINE void offer_to_queue(Search *search, int32_t person, Mask wanted, Floats key) {
    const Quad *portrait = search->step->portraits + PORTRAIT_QUADS * (int64_t)person;
    int place = search->queued;
    search->key[place] = choose(wanted, key, splat(NO_KEY));
    search->index[place] = person;
    search->wanted_by[place] = mask_bits(wanted);
    search->x[place] = portrait->value[0];
    search->y[place] = portrait->value[1];
    search->queued += any_lane(wanted);
}
