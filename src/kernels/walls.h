// Finding the walls near a batch.
#pragma once

#include "kernels/batch.h"
#include "kernels/links.h"

enum { WALL_ROOM = LANES == 1 ? 4 : 32 }; // of a chunk: a word has a bit for each

// Goes through the walls of a span that touch a box, a chunk at a time. Loops over a list have no
// branch to mispredict, and in a seat row that is most of what a wall would cost.
typedef struct {
    float ax[WALL_ROOM], ay[WALL_ROOM], bx[WALL_ROOM], by[WALL_ROOM];
    int32_t door[WALL_ROOM];
    int count;
    const Walls *walls;
    Bounds bounds;
    int32_t next, end;
} WallScan;

INLINE void start_scan(WallScan *scan, const Walls *walls, Span span, Bounds bounds) {
    scan->walls = walls;
    scan->bounds = bounds;
    scan->next = span.first;
    scan->end = span.first + span.count;
}

INLINE Mask spans_overlap(Floats a, Floats b, float low, float high) {
    return at_least(maximum(a, b), splat(low)) & at_most(minimum(a, b), splat(high));
}

// Here a lane is a wall.
STAGE bool fill_chunk(WallScan *scan) {
    const Walls walls = *scan->walls;
    Bounds box = scan->bounds;
    int count = 0;
    int32_t at = scan->next;
    for (int32_t end = scan->end; at < end && count + LANES <= WALL_ROOM; at += LANES) {
        Vec a = vec(load(walls.ax + at), load(walls.ay + at));
        Vec b = vec(load(walls.bx + at), load(walls.by + at));
        Mask touches = spans_overlap(a.x, b.x, box.left, box.right) &
                       spans_overlap(a.y, b.y, box.bottom, box.top) & first_lanes(end - at);
        if (PACKS_QUICKLY || any_lane(touches)) {
            pack_floats(scan->ax + count, a.x, touches);
            pack_floats(scan->ay + count, a.y, touches);
            pack_floats(scan->bx + count, b.x, touches);
            pack_floats(scan->by + count, b.y, touches);
            count += pack_lanes(scan->door + count, load_ints(walls.door + at), touches);
        }
    }
    scan->next = at;
    scan->count = count;
    return count > 0;
}

INLINE bool next_walls(WallScan *scan) {
    return scan->next < scan->end && fill_chunk(scan);
}

INLINE Edge found_edge(const WallScan *scan, int64_t w) {
    Edge edge = {scan->ax[w], scan->ay[w], scan->bx[w], scan->by[w]};
    return edge;
}

// What vec.h would work out for one wall of a chunk at a time.
typedef struct {
    float span_x[WALL_ROOM], span_y[WALL_ROOM], length2[WALL_ROOM], per_length2[WALL_ROOM];
} WallSizes;

INLINE void measure_walls(const WallScan *scan, WallSizes *sizes) {
    for (int w = 0; w < scan->count; w += LANES) {
        Vec span =
            vec(load(scan->bx + w) - load(scan->ax + w), load(scan->by + w) - load(scan->ay + w));
        store(sizes->span_x + w, span.x);
        store(sizes->span_y + w, span.y);
        store(sizes->length2 + w, dot(span, span));
        store(sizes->per_length2 + w, 1.0F / dot(span, span));
    }
}

INLINE Vec found_start(const WallScan *scan, int64_t w) {
    return vec_splat(scan->ax[w], scan->ay[w]);
}

INLINE Vec found_span(const WallSizes *sizes, int64_t w) {
    return vec_splat(sizes->span_x[w], sizes->span_y[w]);
}

// From a word of lanes for each of a chunk's walls, a bit for each wall that has any.
INLINE uint32_t walls_with_lanes(const int32_t *lanes, int count) {
    uint32_t bits = 0;
    for (int w = 0; w < count; w += LANES) {
        bits |= mask_bits(has_bits(load_ints(lanes + w), -1) & first_lanes(count - w)) << w;
    }
    return bits;
}

// Whether the eye faces the wall, and the point is right behind it.
INLINE Mask screened_by(Edge wall, Vec eye, Vec point) {
    return negate(negative(edge_side(wall, eye))) & negative(edge_side(wall, point)) &
           points_at(wall, eye, minus(point, eye));
}

INLINE Mask stopped_by(const Bodies *bodies, int32_t door) {
    return door >= 0 ? negate(uses_exit(bodies, door)) : lanes_if(door == WALL_SOLID);
}

// A view's walls on the floor beyond its link.
INLINE Span far_walls(const View *view) {
    Span span = {view->walls.first + view->near_walls, view->walls.count - view->near_walls};
    return span;
}

#define NO_WALL 1e9F

// Each lane's nearest walls, nearest first. An empty place has no direction and is NO_WALL away.
typedef struct {
    int count; // places that any lane fills
    Vec toward[NEAR_WALLS];
    Floats distance[NEAR_WALLS]; // m from the centre
} NearWalls;

// While collecting, `toward` is the offset, `distance` its square, and `count` at least as high.
INLINE void insert_wall(NearWalls *near, Vec offset, Floats distance2) {
    Mask shifting = no_lane();
    int count = near->count + (near->count < NEAR_WALLS);
    for (int k = 0; k < NEAR_WALLS && (LANES == 1 || k < count); k++) {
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

// A wall shows from its front and at its ends.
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
    WallSizes sizes;
    measure_walls(scan, &sizes);
    int32_t lanes[WALL_ROOM];
    for (int64_t w = 0, count = scan->count; w < count; w++) {
        lanes[w] =
            (int32_t)mask_bits(wall_within(minus(eye, found_start(scan, w)), found_span(&sizes, w),
                                           sizes.per_length2[w], reach * reach));
    }
    for (uint32_t within = walls_with_lanes(lanes, scan->count); within;) {
        int w = take_bit(&within);
        Vec span = found_span(&sizes, w);
        Floats place = dot(span, minus(eye, found_start(scan, w))) * sizes.per_length2[w];
        Vec offset = plus(minus(found_start(scan, w), eye), times(span, clamp(place, 0, 1)));
        Mask counts = mask_of_bits((uint32_t)lanes[w]) & stopped_by(bodies, scan->door[w]) &
                      in_the_way(bodies, view, offset);
        insert_wall(near, offset, choose(counts, dot(offset, offset), splat(NO_WALL)));
    }
}

// Turns offsets into directions, and drops each point that lies behind a nearer wall's tangent:
// the same corner twice, or a wall in the next room.
INLINE void finish_walls(NearWalls *near) {
    near->count = 0;
    for (int k = 0; k < NEAR_WALLS && any_lane(below(near->distance[k], splat(NO_WALL))); k++) {
        Mask open = below(near->distance[k], splat(NO_WALL));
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

// Leaves them as `insert_wall` does.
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
    for (int v = 0; v < bodies->tile->views.count; v++) {
        const View *view = view_of(bodies, v);
        Mask close = v == 0 ? every_lane() : near_link(view, bodies->position, reach);
        WallScan scan;
        start_scan(&scan, &bodies->terrain->walls, v == 0 ? view->walls : far_walls(view), bounds);
        while (any_lane(close) && next_walls(&scan)) {
            collect_walls(bodies, &scan, or_zero(close, reach), v, near);
        }
    }
}

STAGE void find_near_walls(const Bodies *bodies, Floats reach, NearWalls *near) {
    collect_near_walls(bodies, reach, near);
    finish_walls(near);
}
