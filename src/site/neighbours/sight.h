// Line of sight: removes the queued candidates whom walls hide from each lane.
#pragma once

#include "site/neighbours/candidates.h"
#include "site/walls/near_walls.h"

enum { QUEUE_WORD = 64 }; // places, a bit for each

INLINE void exclude(Search *search, int64_t place, Mask lanes) {
    search->wanted_by[place] &= (int32_t)~mask_bits(lanes);
}

// Whether a point is in front of a wall or on its line, and about within reach of it. Lengths here
// are multiplied by the wall's length.
INLINE Mask faces(Vec from_start, Vec span, float length2, Floats reach2) {
    Floats side = cross(span, from_start);
    Floats along = dot(span, from_start);
    Floats past_end = along - clamp(along, 0, length2);
    return at_least(side, splat(0)) & at_most(side * side + past_end * past_end, reach2 * length2);
}

INLINE Mask faces_wall(const Walls *walls, int64_t w, Vec eye, Floats reach) {
    Floats safe = with_margin(reach);
    return faces(minus(eye, wall_start(walls, w)), wall_span(walls, w), walls->length2[w],
                 safe * safe);
}

INLINE Mask is_behind(Vec start, Vec span, Vec point) {
    Vec to_start = minus(start, point);
    return above(span.x * to_start.y, span.y * to_start.x);
}

// Returns a bit for each of the QUEUE_WORD places from `first` on whose person is behind a wall and
// wanted by a lane that faces it.
INLINE uint64_t those_behind(const Search *search, int64_t first, const Walls *walls, int64_t w,
                             int32_t facing) {
    Vec start = wall_start(walls, w);
    Vec span = wall_span(walls, w);
    uint64_t behind = 0;
    for (int done = 0; done < QUEUE_WORD && first + done < search->queued; done += LANES) {
        int64_t place = first + done;
        Mask tested =
            is_behind(start, span, vec(load(search->x + place), load(search->y + place))) &
            has_bits(load_ints(search->wanted_by + place), facing);
        behind |= (uint64_t)mask_bits(tested) << done;
    }
    return behind;
}

// A wall that some lanes face, and the candidates whom it may hide from them.
typedef struct {
    int64_t wall;
    int32_t facing;  // a bit for each lane
    uint64_t behind; // as from `those_behind`
} Occluder;

INLINE void exclude_behind(Search *search, int64_t first, const Walls *walls, Occluder occluder,
                           Vec eye) {
    // All three rays are reversed, which changes no product and lets the CPU subtract from memory.
    Vec right = minus(eye, wall_start(walls, occluder.wall));
    Vec left = minus(eye, edge_end(wall_edge(walls, occluder.wall)));
    while (occluder.behind) {
        int64_t place = first + take_long_bit(&occluder.behind);
        Mask hidden = in_wedge(minus(eye, queued_position(search, place)), right, left);
        search->wanted_by[place] &= ~((int32_t)mask_bits(hidden) & occluder.facing);
    }
}

// Notes the lanes that face each of a chunk's walls, and returns the walls that have any.
INLINE uint64_t find_faced(const Search *search, const WallScan *scan, const Walls *walls,
                           int32_t *facing) {
    Vec eye = search->bodies->position;
    Floats reach = search->reach;
    uint64_t faced = 0;
    for (uint64_t rest = scan->found; rest;) {
        int bit = take_long_bit(&rest);
        int64_t w = scan->first + bit;
        facing[bit] = (int32_t)mask_bits(faces_wall(walls, w, eye, reach));
        faced |= (uint64_t)(facing[bit] != 0) << bit;
    }
    return faced;
}

// Each wall's results are stored after the next wall's test, which would otherwise wait for the
// stores.
INLINE void exclude_by_chunk(Search *search, const WallScan *scan) {
    const Walls walls = *scan->walls;
    Vec eye = search->bodies->position;
    int32_t facing[CHUNK_WALLS];
    uint64_t faced = find_faced(search, scan, &walls, facing);
    for (int64_t first = 0; first < search->queued; first += QUEUE_WORD) {
        Occluder pending = {scan->first, 0, 0};
        for (uint64_t rest = faced; rest;) {
            int64_t w = take_wall(scan, &rest);
            int32_t lanes = facing[w - scan->first];
            Occluder occluder = {w, lanes, those_behind(search, first, &walls, w, lanes)};
            exclude_behind(search, first, &walls, pending, eye);
            pending = occluder;
        }
        exclude_behind(search, first, &walls, pending, eye);
    }
}

// The scan must be at its first chunk.
STAGE void exclude_hidden(Search *search, WallScan *scan) {
    pad_queue(search);
    do {
        exclude_by_chunk(search, scan);
    } while (next_walls(scan));
}

INLINE void exclude_beside_link(Search *search) {
    View view = *search->view;
    Vec eye = search->bodies->position;
    for (int place = 0, queued = search->queued; place < queued; place++) {
        exclude(search, place, negate(through_link(&view, eye, queued_position(search, place))));
    }
}

INLINE bool is_through_link(const Search *search) {
    return search->view != view_of(search->bodies, 0);
}

INLINE bool start_occluders(const Search *search, WallScan *scan) {
    start_scan(scan, &search->context->site_data.walls, search->view->walls, search->bounds);
    return next_walls(scan);
}

// Clears a lane's bit wherever it cannot see a queued person.
INLINE void exclude_unseen(Search *search) {
    if (is_through_link(search)) {
        exclude_beside_link(search);
    }
    WallScan scan;
    if (start_occluders(search, &scan)) {
        exclude_hidden(search, &scan);
    }
}

// Marks, for each lane, the candidates of a filled queue whom it sees within reach. It may also
// mark some who are further away, whether they are seen or not.
STAGE void want_those_in_sight(Search *search, Floats reach2) {
    WallScan scan;
    bool has_walls = start_occluders(search, &scan);
    if (!has_walls && !is_through_link(search)) {
        want_all(search);
        return;
    }
    want_those_within(search, reach2);
    drop_unwanted(search);
    if (is_through_link(search)) {
        exclude_beside_link(search);
        drop_unwanted(search);
    }
    if (has_walls && search->queued > 0) {
        exclude_hidden(search, &scan);
        drop_unwanted(search);
    }
}

INLINE bool is_link_in_reach(const View *view, Bounds bounds, Vec eye, Floats reach) {
    return edge_touches(view->link, bounds) && any_lane(near_link(view, eye, with_margin(reach)));
}

// Selects a view, and returns false if no lane can see anyone in it.
INLINE bool select_view(Search *search, int number) {
    search->view = view_of(search->bodies, number);
    return number == 0 ||
           is_link_in_reach(search->view, search->bounds, search->bodies->position, search->reach);
}
