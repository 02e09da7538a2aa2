// Which of the queued people walls hide from whom.
#pragma once

#include "kernels/queue.h"
#include "kernels/walls.h"

enum { QUEUE_WORD = 64 }; // places, a bit for each

INLINE void strike_out(Search *search, int64_t place, Mask lanes) {
    search->wanted_by[place] &= (int32_t)~mask_bits(lanes);
}

// Whether a point is before a wall or on its line, and about within reach of it. Lengths here are
// times the wall's.
INLINE Mask faces(Vec from_start, Vec span, float length2, Floats reach2) {
    Floats side = cross(span, from_start);
    Floats along = dot(span, from_start);
    Floats past_end = along - clamp(along, 0, length2);
    return at_least(side, splat(0)) & at_most(side * side + past_end * past_end, reach2 * length2);
}

// A wall that some lanes face.
typedef struct {
    Vec start, end, span;
    int32_t facing; // a bit for each lane
} Screen;

// Of a word's worth of places from `first` on, those who are behind a screen and wanted by a lane
// that faces it.
INLINE uint64_t those_behind(const Search *search, int64_t first, const Screen *screen) {
    uint64_t behind = 0;
    for (int done = 0; done < QUEUE_WORD && first + done < search->queued; done += LANES) {
        int64_t place = first + done;
        Vec to_start = minus(screen->start, vec(load(search->x + place), load(search->y + place)));
        Mask is_behind = above(screen->span.x * to_start.y, screen->span.y * to_start.x) &
                         has_bits(load_ints(search->wanted_by + place), screen->facing);
        behind |= (uint64_t)mask_bits(is_behind) << done;
    }
    return behind;
}

INLINE void strike_out_behind(Search *search, const Screen *screen, Vec eye) {
    // All three rays are reversed, which changes no product and lets the CPU subtract from memory.
    Vec right = minus(eye, screen->start);
    Vec left = minus(eye, screen->end);
    for (int64_t first = 0; first < search->queued; first += QUEUE_WORD) {
        for (uint64_t behind = those_behind(search, first, screen); behind;) {
            int64_t place = first + take_long_bit(&behind);
            Mask hidden = in_wedge(minus(eye, queued_position(search, place)), right, left);
            search->wanted_by[place] &= ~((int32_t)mask_bits(hidden) & screen->facing);
        }
    }
}

INLINE void strike_out_by_chunk(Search *search, const WallScan *scan) {
    Vec eye = search->bodies->position;
    Floats reach = with_margin(search->reach);
    WallSizes sizes;
    measure_walls(scan, &sizes);
    int32_t facing[WALL_ROOM];
    for (int64_t w = 0, count = scan->count; w < count; w++) {
        facing[w] =
            (int32_t)mask_bits(faces(minus(eye, found_start(scan, w)), found_span(&sizes, w),
                                     sizes.length2[w], reach * reach));
    }
    for (uint32_t screens = walls_with_lanes(facing, scan->count); screens;) {
        int w = take_bit(&screens);
        Screen screen = {found_start(scan, w), vec_splat(scan->bx[w], scan->by[w]),
                         found_span(&sizes, w), facing[w]};
        strike_out_behind(search, &screen, eye);
    }
}

// Given a scan that is at its first chunk.
STAGE void strike_out_hidden(Search *search, WallScan *scan) {
    pad_queue(search);
    do {
        strike_out_by_chunk(search, scan);
    } while (next_walls(scan));
}

INLINE void strike_out_beside_link(Search *search) {
    View view = *search->view;
    Vec eye = search->bodies->position;
    for (int place = 0, queued = search->queued; place < queued; place++) {
        strike_out(search, place, negate(through_link(&view, eye, queued_position(search, place))));
    }
}

INLINE bool is_through_link(const Search *search) {
    return search->view != view_of(search->bodies, 0);
}

INLINE bool start_screens(const Search *search, WallScan *scan) {
    start_scan(scan, &search->step->terrain.walls, search->view->walls, search->bounds);
    return next_walls(scan);
}

// Clears a lane's bit wherever it cannot see a queued person.
INLINE void strike_out_unseen(Search *search) {
    if (is_through_link(search)) {
        strike_out_beside_link(search);
    }
    WallScan scan;
    if (start_screens(search, &scan)) {
        strike_out_hidden(search, &scan);
    }
}

// Has each lane want those of a filled queue whom it sees within reach. It may also want some who
// are further, seen or not.
STAGE void want_those_in_sight(Search *search, Floats reach2) {
    WallScan scan;
    bool has_walls = start_screens(search, &scan);
    if (!has_walls && !is_through_link(search)) {
        want_all(search);
        return;
    }
    want_those_within(search, reach2);
    drop_unwanted(search);
    if (is_through_link(search)) {
        strike_out_beside_link(search);
        drop_unwanted(search);
    }
    if (has_walls && search->queued > 0) {
        strike_out_hidden(search, &scan);
        drop_unwanted(search);
    }
}

// False if no lane can see anyone in that view.
INLINE bool turn_to_view(Search *search, int number) {
    search->view = view_of(search->bodies, number);
    return number == 0 || (edge_touches(search->view->link, search->bounds) &&
                           any_lane(near_link(search->view, search->bodies->position,
                                              with_margin(search->reach))));
}
