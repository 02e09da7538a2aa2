// The ends of escalators, for people who do not ride them. One who steps onto a belt the wrong way
// is stopped or carried back, and would try again for good if a wall or a neighbour turned them so.
#pragma once

#include "site/lines/barriers.h"

// Where the escalator is a floor of its own, people get their body off the link that it ends at.
INLINE Vec keep_off_belt_links(const Bodies *bodies, Vec velocity) {
    for (int v = 1; v < bodies->tile->views.count; v++) {
        const View *view = view_of(bodies, v);
        if (view->belt_ends) {
            Edge opening = link_opening(view);
            Vec inward = unit(leftward(edge_span(opening)));
            Floats depth = dot(inward, minus(bodies->position, edge_start(opening)));
            Floats lack = (bodies->radius - depth) * (1.0F / DOOR_BRAKING) - dot(velocity, inward);
            velocity =
                choose_vec(near_link(view, bodies->position, bodies->radius) & positive(lack),
                           plus(velocity, times(inward, lack)), velocity);
        }
    }
    return velocity;
}

// Where it is a part of the floor, they glance off it.
STAGE Vec keep_off_belts(const KernelContext *context, const Bodies *bodies, Vec route,
                         Vec velocity) {
    Vec end = plus(bodies->position, times(velocity, splat(context->duration + DOOR_BRAKING)));
    Mask is_pushed = is_pushed_onto_belt(bodies, end, route);
    if (any_lane(is_pushed)) {
        Vec along = unit(belt_at(bodies->site_data, bodies->tile, end));
        velocity = choose_vec(is_pushed, minus(velocity, times(along, 1.5F * dot(velocity, along))),
                              velocity);
    }
    return keep_off_belt_links(bodies, velocity);
}
