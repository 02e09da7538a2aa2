// Finding the walls near a batch.
#pragma once

#include "core/simd/on_chip.h"
#include "site/batch.h"
#include "site/lines/links.h"

enum { CHUNK_WALLS = 64 }; // walls in a chunk; a word has a bit for each

// Goes through the walls of a span that touch a box, a chunk at a time. Loops over bits have no
// test to mispredict, and in a seat row that is most of what a wall would cost.
typedef struct {
    const Walls *walls;
    Bounds bounds;
    int32_t first;  // of the chunk
    uint64_t found; // a bit for each of the chunk's walls that touches
    int32_t next, end;
} WallScan;

INLINE void start_scan(WallScan *scan, const Walls *walls, Span span, Bounds bounds) {
    scan->walls = walls;
    scan->bounds = bounds;
    scan->next = span.first;
    scan->end = span.first + span.count;
}

INLINE Mask spans_overlap(Floats a, Floats b, float low, float high) {
#if LANES == 1 // A GPU compares and combines in one instruction.
    return (at_least(a, low) | at_least(b, low)) & (at_most(a, high) | at_most(b, high));
#else
    return at_least(maximum(a, b), splat(low)) & at_most(minimum(a, b), splat(high));
#endif
}

// Returns a bit for each of `count` walls from `first` on that touches the box. Here a lane holds a
// wall.
INLINE uint64_t walls_touching(const Walls *walls, int64_t first, int count, Bounds box) {
    uint64_t found = 0;
    ROLLED_IN_FOURS
    for (int done = 0; done < count; done += LANES) {
        int64_t at = first + done;
        Mask touches =
            spans_overlap(load(walls->ax + at), load(walls->bx + at), box.left, box.right) &
            spans_overlap(load(walls->ay + at), load(walls->by + at), box.bottom, box.top);
        found |= (uint64_t)mask_bits(touches) << done;
    }
    return found & UINT64_MAX >> (64 - count);
}

// Moves on to the next chunk in which any wall touches.
INLINE bool next_walls(WallScan *scan) {
    scan->found = 0;
    while (!scan->found && scan->next < scan->end) {
        int count = scan->end - scan->next < CHUNK_WALLS ? scan->end - scan->next : CHUNK_WALLS;
        scan->first = scan->next;
        scan->next += count;
        scan->found = walls_touching(scan->walls, scan->first, count, scan->bounds);
    }
    return scan->found != 0;
}

// Takes the lowest bit out of a set of the chunk's walls, and returns that wall's number.
INLINE int64_t take_wall(const WallScan *scan, uint64_t *some) {
    return scan->first + take_long_bit(some);
}

INLINE Edge wall_edge(const Walls *walls, int64_t w) {
    Edge edge = {walls->ax[w], walls->ay[w], walls->bx[w], walls->by[w]};
    return edge;
}

INLINE Vec wall_start(const Walls *walls, int64_t w) {
    return vec_splat(walls->ax[w], walls->ay[w]);
}

INLINE Vec wall_span(const Walls *walls, int64_t w) {
    return vec_splat(walls->span_x[w], walls->span_y[w]);
}

// Whether the eye faces the wall, and the point is right behind it.
INLINE Mask occluded_by(Edge wall, Vec eye, Vec point) {
    return negate(negative(edge_side(wall, eye))) & negative(edge_side(wall, point)) &
           points_at(wall, eye, minus(point, eye));
}

INLINE Mask stopped_by(const Bodies *bodies, int32_t door) {
    return door >= 0 ? negate(uses_exit(bodies, door)) : lanes_if(door == WALL_SOLID);
}

// Returns a view's walls on the floor beyond its link.
INLINE Span far_walls(const View *view) {
    Span span = {view->walls.first + view->near_walls, view->walls.count - view->near_walls};
    return span;
}

#define NO_WALL 1e9F
#define NO_REACH (-1e4F) // m, for a lane that looks for no walls. It adds nothing to the bounds.

// Each lane's nearest walls, nearest first. An empty place has no direction and is NO_WALL away.
typedef struct {
    int count; // places that any lane fills
    Vec toward[NEAR_WALLS];
    Floats distance[NEAR_WALLS]; // m from the centre
} NearWalls;

// While walls are being collected, `toward` holds the offset and `distance` its square, and `count`
// is an upper bound.
INLINE void insert_wall(NearWalls *near, Vec offset, Floats distance2) {
    Mask shifting = no_lane();
    int count = near->count + (near->count < NEAR_WALLS);
    ROLLED
    for (int k = 0; k < count; k++) {
        shifting = shifting | below(distance2, near->distance[k]);
        Vec kept = near->toward[k];
        Floats kept2 = near->distance[k];
        near->toward[k] = choose_vec(shifting, offset, kept);
        near->distance[k] = choose(shifting, distance2, kept2);
        offset = choose_vec(shifting, kept, offset);
        distance2 = choose(shifting, kept2, distance2);
    }
    near->count = count;
}

// Whether a wall's nearest point is on the floor that the lane would find there. A floor may go on
// above or below the far side of its link, and the other floor beside it. The point is moved a
// little, so that a jamb on the link's own line counts from either floor.
INLINE Mask in_the_way(const Bodies *bodies, int view, Vec offset) {
    Vec eye = bodies->position;
    if (view > 0) {
        return through_link(view_of(bodies, view), eye, plus(eye, times(offset, splat(1.1F))));
    }
    Mask beyond = no_lane();
    for (int v = 1; v < bodies->tile->views.count; v++) {
        beyond =
            beyond | through_link(view_of(bodies, v), eye, plus(eye, times(offset, splat(0.9F))));
    }
    return negate(beyond);
}

// A wall counts from its front and at its ends, but not from behind.
INLINE Mask wall_within(Vec from_start, Vec span, float per_length2, Floats reach2) {
    Floats place = dot(span, from_start) * per_length2;
    Floats nearest = clamp(place, 0, 1);
    Vec offset = minus(from_start, times(span, nearest));
    return (above(span.x * from_start.y, span.y * from_start.x) | unequal(place, nearest)) &
           below(dot(offset, offset), reach2);
}

INLINE void collect_walls(const Bodies *bodies, const WallScan *scan, Floats reach, int view,
                          NearWalls *near) {
    Vec eye = bodies->position;
    const Walls walls = *scan->walls;
    int32_t lanes[CHUNK_WALLS];
    uint64_t within = 0;
    for (uint64_t rest = scan->found; rest;) {
        int bit = take_long_bit(&rest);
        int64_t w = scan->first + bit;
        uint32_t near_it =
            mask_bits(wall_within(minus(eye, wall_start(&walls, w)), wall_span(&walls, w),
                                  walls.per_length2[w], reach * reach));
        lanes[LANES == 1 ? 0 : bit] = (int32_t)near_it;
        within |= (uint64_t)(near_it != 0) << bit;
    }
    while (within) {
        int64_t w = take_wall(scan, &within);
        Vec span = wall_span(&walls, w);
        Floats place = dot(span, minus(eye, wall_start(&walls, w))) * walls.per_length2[w];
        Vec offset = plus(minus(wall_start(&walls, w), eye), times(span, clamp(place, 0, 1)));
        Mask counts = (LANES == 1 ? every_lane() : mask_of_bits((uint32_t)lanes[w - scan->first])) &
                      stopped_by(bodies, walls.door[w]) & in_the_way(bodies, view, offset);
        insert_wall(near, offset, choose(counts, dot(offset, offset), splat(NO_WALL)));
    }
}

// Turns offsets into directions, and drops each point that lies behind a nearer wall's tangent:
// the same corner twice, or a wall in the next room.
INLINE void finish_walls(NearWalls *near) {
    near->count = 0;
    ROLLED
    // NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): collect_near_walls has set every place
    for (int k = 0; k < NEAR_WALLS && any_lane(below(near->distance[k], splat(NO_WALL))); k++) {
        Mask open = below(near->distance[k], splat(NO_WALL));
        ROLLED
        for (int nearer = 0; nearer < k; nearer++) {
            Floats depth = dot(near->toward[k], near->toward[nearer]);
            open = open & below(depth, near->distance[nearer] - 1e-4F);
        }
        Floats distance = root(near->distance[k]);
        near->toward[k] =
            choose_vec(open, times(near->toward[k], reciprocal(distance)), vec_splat(0, 0));
        near->distance[k] = choose(open, distance, splat(NO_WALL));
        near->count = any_lane(open) ? k + 1 : near->count;
    }
}

// Leaves offsets and squared distances, as `insert_wall` does.
INLINE void collect_near_walls(const Bodies *bodies, Floats reach, NearWalls *near) {
    near->count = 0;
    for (int k = 0; k < NEAR_WALLS; k++) {
        near->toward[k] = vec_splat(0, 0);
        near->distance[k] = splat(NO_WALL);
    }
    if (view_of(bodies, 0)->walls.count == 0) {
        return;
    }
    Bounds bounds = bounds_around(bodies->position, reach);
    reach = maximum(reach, splat(0));
    for (int v = 0; v < bodies->tile->views.count; v++) {
        const View *view = view_of(bodies, v);
        Mask close = v == 0 ? every_lane() : near_link(view, bodies->position, reach);
        WallScan scan;
        start_scan(&scan, &bodies->site_data->walls, v == 0 ? view->walls : far_walls(view),
                   bounds);
        while (any_lane(close) && next_walls(&scan)) {
            collect_walls(bodies, &scan, or_zero(close, reach), v, near);
        }
    }
}

STAGE void find_near_walls(const Bodies *bodies, Floats reach, NearWalls *near) {
    collect_near_walls(bodies, reach, near);
    finish_walls(near);
}
