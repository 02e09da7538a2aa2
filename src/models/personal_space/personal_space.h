// Hesham and Wainer's model: people are drawn to the centroid of what is left of their own space.
#pragma once

#include "models/personal_space/personal_space_data.h"
#include "models/personal_space/space_map.h"
#include "models/spacing.h"
#include "site/rng.h"

enum { SIZE_DRAW = 0x7FFFFFF0, PULL_DRAW };

#define MOST_LEAN 0.5F  // as a tangent
#define LEAN_RANGE 1.5F // m

INLINE Floats varied(const KernelContext *context, Ints id, uint32_t draw) {
    return 1.0F + space_law_of(context)->variety * personal_draw(context, id, draw);
}

INLINE PersonalSpace space_of_person(const KernelContext *context, Ints index, Vec place,
                                     Vec velocity, Vec heading) {
    Floats claim = class_member(gather_int(context->people.agent_class, index),
                                &context->site_data.classes->claim);
    return space_of(space_law_of(context), place, velocity, heading,
                    varied(context, gather_int(context->people.id, index), SIZE_DRAW), claim);
}

INLINE void yield_to_walls(const Bodies *bodies, const PersonalSpace *own, SpaceMap *map) {
    const Walls *walls = &bodies->site_data->walls;
    Floats reach = maximum(own->ahead, own->aside);
    WallScan scan;
    start_scan(&scan, walls, view_of(bodies, 0)->walls, bounds_around(bodies->position, reach));
    while (next_walls(&scan)) {
        while (scan.found) {
            int64_t w = take_wall(&scan, &scan.found);
            Edge wall = wall_edge(walls, w);
            Vec offset = edge_offset(wall, bodies->position);
            Mask near = below(dot(offset, offset), reach * reach) &
                        positive(edge_side(wall, bodies->position)) &
                        stopped_by(bodies, walls->door[w]) & in_the_way(bodies, 0, offset);
            if (any_lane(near)) {
                yield_to_wall(map, own, bodies->position, wall, near);
            }
        }
    }
}

STAGE Share own_share(const KernelContext *context, const Neighbourhood *at,
                      const PersonalSpace *own) {
    SpaceMap map;
    start_map(&map);
    for (int k = 0; k < at->contacts.count; k++) {
        Contact contact = contact_at(&at->contacts, k);
        PersonalSpace other = space_of_person(context, contact.index, contact.offset,
                                              contact.velocity, contact.heading);
        yield_to(&map, own, &other, contact.present);
    }
    yield_to_walls(&at->bodies, own, &map);
    return measure_share(&map);
}

// Section 4.2: a person waits rather than go back.
INLINE Vec resist_retreat(const SpaceLaw *law, Vec velocity, Vec route) {
    return minus(velocity, times(route, law->resistance * minimum(dot(velocity, route), splat(0))));
}

// Returns a turn to the right, for the nearest person who comes the other way. Without it dense
// counterflow locks up. Turning whenever held up, as under the other models, would heap up a
// waiting crowd on one side.
INLINE Floats lean_past_opposers(const Neighbourhood *at) {
    Floats near = splat(0);
    for (int k = 0; k < at->contacts.count; k++) {
        Contact contact = contact_at(&at->contacts, k);
        Mask opposes = contact.present & positive(dot(contact.offset, at->intent.route)) &
                       below(dot(contact.heading, at->intent.route), splat(OPPOSED_COSINE));
        near = choose(opposes, maximum(near, closeness(contact.distance, LEAN_RANGE)), near);
    }
    return MOST_LEAN * near;
}

INLINE Vec drawn_velocity(const KernelContext *context, const Neighbourhood *at, Vec pull) {
    Floats share = splat(context->duration / (context->duration + INERTIA));
    Vec aside = leftward(at->intent.route);
    if (context->pace.enabled) {
        // The speed rule sets the speed, and has eased the velocity already.
        Vec paced = preferred_velocity(context, at, &at->intent);
        return plus(paced, times(aside, share * length(paced) * dot(pull, aside)));
    }
    Vec way = minus(at->intent.route, times(aside, lean_past_opposers(at)));
    Vec wanted = times(plus(way, pull), at->intent.free_speed * at->intent.ground);
    return mix_vec(at->intent.velocity,
                   resist_retreat(space_law_of(context), wanted, at->intent.route), share);
}

INLINE void kernel_personal_space(const PersonalSpaceArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    Neighbourhood at;
    if (!gather_neighbourhood(context, batch, &at)) {
        return;
    }
    PersonalSpace own = space_of_person(context, batch_indices(batch), vec_splat(0, 0),
                                        at.intent.velocity, at.intent.heading);
    Share share = own_share(context, &at, &own);
    Ints id = read_ints(context->people.id, batch);
    Floats strength = space_law_of(context)->pull * varied(context, id, PULL_DRAW);
    Vec pull =
        times(plus(times(own.facing, share.shift.x), times(leftward(own.facing), share.shift.y)),
              strength);
    steer(context, batch, &at, keep_distance(context, &at, drawn_velocity(context, &at, pull)));
    write_floats(context->scratch.space_lost, batch,
                 choose(at.steered, clamp(share.lost, 0, 1), at.intent.target));
}
