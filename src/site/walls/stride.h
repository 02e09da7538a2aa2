// Turns the stride that a model asks for into one that the walls allow.
#pragma once

#include "site/lines/crossings.h"
#include "site/walls/near_walls.h"

#define WALL_GIVE 0.01F    // m by which a body may be pressed into a wall
#define WALL_RECOIL 0.3F   // m/s at which a body that overlaps a wall comes free
#define WALL_MARGIN 0.002F // m that a centre keeps from a wall at the very least
enum { SHORTENINGS = 4 };

// Slides along the nearest walls, then stops short where two of them close in.
INLINE Vec slide(const Bodies *bodies, const NearWalls *walls, Vec stride, float duration) {
    ROLLED
    for (int k = walls->count - 1; k >= 0; k--) {
        Floats room = maximum(walls->distance[k] - bodies->radius, splat(-WALL_RECOIL * duration));
        Floats excess = dot(stride, walls->toward[k]) - room;
        stride =
            choose_vec(positive(excess), minus(stride, times(walls->toward[k], excess)), stride);
    }
    ROLLED
    for (int k = 0; k < walls->count; k++) {
        Floats room = maximum(walls->distance[k] - bodies->radius + WALL_GIVE, splat(1e-4F));
        Floats approach = dot(stride, walls->toward[k]);
        stride =
            choose_vec(above(approach, room), times(stride, room * reciprocal(approach)), stride);
    }
    return stride;
}

// Returns the view through which a stride leaves the floor, or 0.
INLINE Ints view_entered(const Bodies *bodies, Vec end) {
    Ints entered = splat_int(0);
    for (int v = 1; v < bodies->tile->views.count; v++) {
        entered = choose_int(through_link(view_of(bodies, v), bodies->position, end), splat_int(v),
                             entered);
    }
    return entered;
}

INLINE Mask meets_wall(Edge wall, Vec from, Vec to) {
    Floats before = edge_side(wall, from);
    Floats after = edge_side(wall, to);
    return positive(before) & below(after, before) &
           below(after, splat(WALL_MARGIN * sqrtf(edge_length2(wall)))) &
           points_at(wall, from, minus(to, from));
}

INLINE Mask hits_wall(const Bodies *bodies, int view, Bounds bounds, Vec end) {
    const Walls *walls = &bodies->site_data->walls;
    Mask hits = no_lane();
    WallScan scan;
    for (start_scan(&scan, walls, view_of(bodies, view)->walls, bounds); next_walls(&scan);) {
        while (scan.found) {
            int64_t w = take_wall(&scan, &scan.found);
            int32_t door = walls->door[w];
            // A stride takes one link at most, so a second one stops it.
            Mask stopped = stopped_by(bodies, door) | lanes_if(view > 0 && door == WALL_LINK);
            hits = hits | (stopped & meets_wall(wall_edge(walls, w), bodies->position, end));
        }
    }
    return hits;
}

// A goal may lie on the outline, so the line of sight stops just short of it.
STAGE Mask goal_is_hidden(const Bodies *bodies, Vec offset) {
    Floats distance = maximum(length(offset) - 2 * LINE_SNAP, splat(0));
    Vec end = plus(bodies->position, times(unit(offset), distance));
    return hits_wall(bodies, 0, bounds_around(bodies->position, distance), end);
}

// This is what keeps people out of walls. It tests the stride against every wall, and halves it
// until it meets none.
STAGE Vec stop_short(const Bodies *bodies, Vec stride, Mask suspect) {
    Bounds bounds = bounds_around(bodies->position, length(stride));
    for (int attempt = 0; attempt <= SHORTENINGS && any_lane(suspect); attempt++) {
        Vec end = plus(bodies->position, stride);
        Ints entered = view_entered(bodies, end);
        Mask blocked = no_lane();
        for (int v = 0; v < bodies->tile->views.count; v++) {
            Mask here = suspect & equal_int(entered, splat_int(v));
            if (any_lane(here)) {
                blocked = blocked | (here & hits_wall(bodies, v, bounds, end));
            }
        }
        stride =
            choose_vec(blocked, times(stride, splat(attempt < SHORTENINGS ? 0.5F : 0.0F)), stride);
        suspect = blocked;
    }
    return stride;
}

// There is no wall within `wall_distance` m of the centre.
INLINE Vec allowed_stride(const Bodies *bodies, Vec stride, Floats wall_distance, float duration) {
    ON_CHIP(NearWalls, walls);
    PLACE_ON_CHIP(NearWalls, walls);
    Floats within = bodies->radius + length(stride);
    Mask is_near = above(with_margin(within), wall_distance);
    walls->distance[0] = splat(NO_WALL);
    if (any_lane(is_near)) {
        find_near_walls(bodies, choose(is_near, within, splat(NO_REACH)), walls);
        stride = slide(bodies, walls, stride, duration);
    }
    // A stride shorter than the way to the nearest wall is safe, unless a link hides some.
    Floats reach = length(stride) + 2 * WALL_MARGIN;
    Mask suspect = at_least(reach, walls->distance[0]);
    for (int v = 1; v < bodies->tile->views.count; v++) {
        suspect = suspect | near_link(view_of(bodies, v), bodies->position, reach);
    }
    return any_lane(suspect) ? stop_short(bodies, stride, suspect) : stride;
}
