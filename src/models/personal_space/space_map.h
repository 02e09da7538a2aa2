// One person's part of the personal space map of Hesham and Wainer. Each works out their own, from
// the neighbours' shapes, so the cost follows the people and not the floor.
#pragma once

#include "models/personal_space/personal_space_data.h"
#include "site/walls/near_walls.h"

#define SPACE_WALKING_SPEED 1.4F // m/s, at which a shape has its moving radius

// A person's egg-shaped space: half an ellipse ahead, and half of another behind.
typedef struct {
    Vec place; // m from the person whose share is being measured
    Vec facing;
    Floats ahead, behind, aside; // m
    Floats weakness;             // 0 for an adult
} PersonalSpace;

INLINE PersonalSpace space_of(const SpaceLaw *law, Vec place, Vec velocity, Vec heading,
                              Floats size, Floats claim) {
    Floats speed = length(velocity);
    Floats pace = speed * (1.0F / SPACE_WALKING_SPEED);
    Floats radius =
        size * mix(splat(law->idle_radius), splat(law->moving_radius), minimum(pace, splat(1)));
    // A person who stands faces along their route. The small constant is for one who has no route
    // yet.
    Vec facing = unit(plus(plus(velocity, times(heading, splat(0.5F))), vec_splat(1e-4F, 0)));
    PersonalSpace space = {place,
                           facing,
                           radius + law->stretch * speed,
                           radius,
                           radius / root(maximum(pace, splat(1))),
                           1.0F - claim};
    return space;
}

// Samples lie in the front half, which is all that its owner feels. The rings are narrower towards
// the middle, which is all that is left of a space in a crush. Lengths are in units of the space's
// own axes.
enum { SPACE_RINGS = 6, SPACE_SPOKES = 8, SPACE_SAMPLES = SPACE_RINGS * SPACE_SPOKES };

typedef struct {
    float x[SPACE_SAMPLES], y[SPACE_SAMPLES];
    float area[SPACE_RINGS]; // a sample's share of the whole
    // A sample changes owner gradually over its ring's width, or the centroid would jump. This is
    // one over that width.
    float sharpness[SPACE_RINGS];
    Floats held[SPACE_SAMPLES]; // from 0 to 1, or beyond either
} SpaceMap;

INLINE void start_map(SpaceMap *map) {
    const float edges[SPACE_RINGS + 1] = {0, 0.11F, 0.23F, 0.38F, 0.56F, 0.77F, 1};
    const float sines[SPACE_SPOKES] = {0.1950903F, 0.5555702F, 0.8314696F, 0.9807853F,
                                       0.9807853F, 0.8314696F, 0.5555702F, 0.1950903F};
    for (int ring = 0; ring < SPACE_RINGS; ring++) {
        float inner = edges[ring];
        float outer = edges[ring + 1];
        float radius = 2 * (inner * inner + inner * outer + outer * outer) / (3 * (inner + outer));
        map->area[ring] = (outer * outer - inner * inner) / SPACE_SPOKES;
        map->sharpness[ring] = 1 / (outer - inner);
        for (int spoke = 0; spoke < SPACE_SPOKES; spoke++) {
            int sample = ring * SPACE_SPOKES + spoke;
            float cosine = sines[(spoke + SPACE_SPOKES / 2) % SPACE_SPOKES];
            map->x[sample] = radius * sines[spoke];
            map->y[sample] = radius * (spoke < SPACE_SPOKES / 2 ? cosine : -cosine);
            map->held[sample] = splat(1);
        }
    }
}

// A point goes to whoever has the lower cost there, which is the squared distance in units of their
// own space, plus their weakness. Nobody claims a point beyond their space.
STAGE void yield_to(SpaceMap *map, const PersonalSpace *own, const PersonalSpace *other,
                    Mask present) {
    Vec forward = times(own->facing, own->ahead);
    Vec left = times(leftward(own->facing), own->aside);
    Vec sideways = times(leftward(other->facing), 1.0F / other->aside);
    Vec along = vec(dot(forward, other->facing), dot(left, other->facing));
    Vec across = vec(dot(forward, sideways), dot(left, sideways));
    Vec start = vec(dot(other->place, other->facing), dot(other->place, sideways));
    Floats per_ahead = 1.0F / other->ahead;
    Floats per_behind = -1.0F / other->behind;
    Floats handicap = other->weakness - own->weakness;
    // The difference of two costs grows by about twice the distance between the two people.
    Floats per_slope = 0.5F / clamp(length(other->place) / own->aside, 0.1F, 1.2F);
    ROLLED
    for (int s = 0; s < SPACE_SAMPLES; s++) {
        Floats x = along.x * map->x[s] + along.y * map->y[s] - start.x;
        Floats y = across.x * map->x[s] + across.y * map->y[s] - start.y;
        x = maximum(x * per_ahead, x * per_behind);
        Floats beaten =
            minimum((map->x[s] * map->x[s] + map->y[s] * map->y[s]) - handicap, splat(1));
        Floats held =
            0.5F + (map->sharpness[s / SPACE_SPOKES] * per_slope) * (x * x + y * y - beaten);
        map->held[s] = choose(present, minimum(map->held[s], held), map->held[s]);
    }
}

// What a wall hides from the person at `eye` is lost.
STAGE void yield_to_wall(SpaceMap *map, const PersonalSpace *own, Vec eye, Edge wall, Mask lanes) {
    Vec forward = times(own->facing, own->ahead);
    Vec left = times(leftward(own->facing), own->aside);
    Floats scale = 1.0F / (own->aside * sqrtf(edge_length2(wall)));
    ROLLED
    for (int s = 0; s < SPACE_SAMPLES; s++) {
        Vec ray = plus(times(forward, splat(map->x[s])), times(left, splat(map->y[s])));
        Floats held =
            0.5F + (map->sharpness[s / SPACE_SPOKES] * scale) * edge_side(wall, plus(eye, ray));
        map->held[s] =
            choose(lanes & points_at(wall, eye, ray), minimum(map->held[s], held), map->held[s]);
    }
}

typedef struct {
    Floats lost; // the share of the front half
    Vec shift;   // of the centroid, ahead and to the left, in units of the space's axes
} Share;

// A person who has lost all their space counts as squeezed to a point.
INLINE Share measure_share(const SpaceMap *map) {
    Floats area = splat(0);
    Vec moment = vec_splat(0, 0);
    float whole = 0;
    ROLLED
    for (int s = 0; s < SPACE_SAMPLES; s++) {
        Floats held = clamp(map->held[s], 0, 1) * map->area[s / SPACE_SPOKES];
        area += held;
        moment = plus(moment, vec(held * map->x[s], held * map->y[s]));
        whole += map->x[s] * map->area[s / SPACE_SPOKES];
    }
    Share share = {1.0F - area, minus(times(moment, 1.0F / (area + 1e-4F)), vec_splat(whole, 0))};
    return share;
}
