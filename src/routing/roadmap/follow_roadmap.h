// The route to a personal goal, from corner to corner. Here the lanes hold walls or corners, and
// people are taken one by one.
#pragma once

#include "site/walls/near_walls.h"

// `People.next_corner` has the next corner in its lower half and the last in its upper, each
// from 1.
enum { STRAIGHT_TO_GOAL = 0, NO_WAY = -1, CORNER_MASK = 0xFFFF };

#define SIGHT_CHECK_TIME 0.3F // s between two checks of what is in sight
#define REPLAN_TIME 6.0F      // s
// the share of a radius that a person in a crowd still keeps from a corner
#define SQUEEZED 0.9F
#define SHORT_OF_END 0.03F // m, since a goal may lie on the outline

typedef struct {
    float x, y;
} PlanePoint;

// Whether a body gets from one point to another without meeting a wall or a wall's end.
STAGE bool is_clear_way(const Walls *walls, Span span, PlanePoint from, PlanePoint to,
                        float radius) {
    Vec start = vec_splat(from.x, from.y);
    Vec way = minus(vec_splat(to.x, to.y), start);
    way = times(way, maximum(1.0F - SHORT_OF_END * reciprocal(length(way)), splat(0)));
    Floats way2 = dot(way, way);
    for (int32_t at = span.first; at < span.first + span.count; at += LANES) {
        Vec a = minus(vec(load(walls->ax + at), load(walls->ay + at)), start);
        Vec b = minus(vec(load(walls->bx + at), load(walls->by + at)), start);
        Floats aside = cross(way, a);
        Mask grazes = below(aside * aside, radius * radius * way2) & positive(dot(a, way)) &
                      below(dot(a, way), way2);
        Mask crosses = (negative(aside) ^ negative(cross(way, b))) &
                       negative(cross(a, b) * cross(minus(a, way), minus(b, way)));
        if (any_lane((grazes | crosses) & first_lanes(span.first + span.count - at))) {
            return false;
        }
    }
    return true;
}

typedef struct {
    const SiteData *site_data;
    Roadmap map;
    PlanePoint here, goal;
    float radius;
} Walker;

INLINE PlanePoint corner_point(const Walker *walker, int32_t corner) {
    int32_t at = walker->map.corners.first + corner;
    PlanePoint point = {walker->site_data->corner_x[at], walker->site_data->corner_y[at]};
    return point;
}

INLINE bool can_walk(const Walker *walker, PlanePoint from, PlanePoint to) {
    return is_clear_way(&walker->site_data->outlines, walker->map.walls, from, to, walker->radius);
}

INLINE float distance_between(PlanePoint a, PlanePoint b) {
    return sqrtf((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

// The shortest way on from a corner, by one of those that `sees_goal` has a bit for.
typedef struct {
    float length;
    int32_t last;
} Onward;

INLINE Onward best_onward(const Walker *walker, int32_t corner, const uint32_t *sees_goal) {
    const float *lengths = walker->site_data->way_lengths + walker->map.table +
                           (int64_t)corner * walker->map.corners.count;
    Onward best = {INFINITY, 0};
    for (int32_t first = 0; first < walker->map.corners.count; first += 32) {
        for (uint32_t bits = sees_goal[first / 32]; bits;) {
            int32_t last = first + take_bit(&bits);
            Onward way = {
                lengths[last] + distance_between(corner_point(walker, last), walker->goal), last};
            best = way.length < best.length ? way : best;
        }
    }
    return best;
}

STAGE int32_t plan_way(const Walker *walker) {
    uint32_t sees_goal[MAX_CORNERS / 32] = {0};
    for (int32_t c = 0; c < walker->map.corners.count; c++) {
        sees_goal[c / 32] |= (uint32_t)can_walk(walker, corner_point(walker, c), walker->goal)
                             << c % 32;
    }
    float shortest = INFINITY;
    int32_t next_corner = NO_WAY;
    for (int32_t c = 0; c < walker->map.corners.count; c++) {
        PlanePoint corner = corner_point(walker, c);
        float first_leg = distance_between(walker->here, corner);
        if (first_leg + distance_between(corner, walker->goal) < shortest &&
            can_walk(walker, walker->here, corner)) {
            Onward onward = best_onward(walker, c, sees_goal);
            if (first_leg + onward.length < shortest) {
                shortest = first_leg + onward.length;
                next_corner = (onward.last + 1) << 16 | (c + 1);
            }
        }
    }
    return next_corner;
}

// Moves on to the furthest corner in sight, and plans again if even the next is out of sight.
INLINE int32_t follow_way(const Walker *walker, int32_t next_corner, bool replans) {
    if (can_walk(walker, walker->here, walker->goal)) {
        return STRAIGHT_TO_GOAL;
    }
    if (next_corner <= 0 || replans) {
        next_corner = next_corner == NO_WAY && !replans ? NO_WAY : plan_way(walker);
    }
    if (next_corner == NO_WAY) {
        return NO_WAY;
    }
    int32_t last = (next_corner >> 16) - 1;
    int32_t corner = (next_corner & CORNER_MASK) - 1;
    const int32_t *next = walker->site_data->next_corners + walker->map.table +
                          (int64_t)last * walker->map.corners.count;
    bool in_sight = false;
    while (corner != last && can_walk(walker, walker->here, corner_point(walker, next[corner]))) {
        corner = next[corner];
        in_sight = true;
    }
    return in_sight || can_walk(walker, walker->here, corner_point(walker, corner))
               ? (last + 1) << 16 | (corner + 1)
               : plan_way(walker);
}

// People take their turns by id, so that the work is the same in every step.
INLINE bool is_due(const KernelContext *context, int32_t id, float interval) {
    return ((uint32_t)context->number + (uint32_t)id) %
               (uint32_t)(interval / context->duration + 1) ==
           0;
}

INLINE void kernel_replan(const KernelContext *context, Batch batch) {
    const People *people = &context->people;
    const SiteData *site_data = &context->site_data;
    int32_t floor = site_data->tile_floor[batch.tile];
    for (int32_t i = batch.first; i < batch.first + batch.count; i++) {
        const AgentClass *agent_class = site_data->classes + people->agent_class[i];
        if (!agent_class->takes_roadmap || agent_class->floor != floor ||
            !(people->goal_x[i] < INFINITY)) {
            people->next_corner[i] = STRAIGHT_TO_GOAL;
            continue;
        }
        bool replans = is_due(context, people->id[i], REPLAN_TIME);
        if (replans || context->number == 0 || is_due(context, people->id[i], SIGHT_CHECK_TIME)) {
            Walker walker = {site_data,
                             site_data->roadmaps[floor],
                             {people->x[i], people->y[i]},
                             {people->goal_x[i], people->goal_y[i]},
                             SQUEEZED * people->radius[i]};
            people->next_corner[i] = follow_way(&walker, people->next_corner[i], replans);
        }
    }
}

// Returns the vector from each person to their next corner, or `to_goal` if they have none.
INLINE Vec by_roadmap(const KernelContext *context, Batch batch, const Bodies *bodies,
                      Vec to_goal) {
    const SiteData *site_data = &context->site_data;
    Ints next_corner = read_ints(context->people.next_corner, batch);
    Mask follows = below_int(splat_int(0), next_corner);
    if (!any_lane(follows)) {
        return to_goal;
    }
    int32_t first = site_data->roadmaps[view_of(bodies, 0)->floor].corners.first;
    Ints corner =
        choose_int(follows, (next_corner & (int32_t)CORNER_MASK) + (first - 1), splat_int(0));
    Vec point = vec(gather(site_data->corner_x, corner), gather(site_data->corner_y, corner));
    return choose_vec(follows, minus(point, bodies->position), to_goal);
}
