// Lists everyone in range of each person, once for all the trials of a step.
#pragma once

#include "models/implicit/lists.h"
#include "site/neighbours/bin_scan.h"
#include "site/neighbours/sight.h"

typedef struct {
    Mask takes_part; // false in spare lanes
    Rows touchable, distant;
} Lists;

INLINE Mask in_range(const Search *search, int32_t other, Mask takes_part) {
    const Quad *data = search->context->neighbour_data + NEIGHBOUR_DATA_QUADS * (int64_t)other;
    Vec offset = minus(vec_splat(data->value[0], data->value[1]), search->bodies->position);
    bool has_gone = data[1].value[3] > 0;
    return takes_part & lanes_if(!has_gone) &
           below(dot(offset, offset), search->reach * search->reach) &
           negate(equal_int(search->self, splat_int(other)));
}

// Selects a view, even one in which everyone is hidden, because people can touch round a corner.
INLINE bool select_any_view(Search *search, int number) {
    search->view = view_of(search->bodies, number);
    return number == 0 || edge_touches(search->view->link, search->bounds);
}

STAGE Ints count_in_range(Search *search, Mask takes_part) {
    Ints count = splat_int(0);
    for (int v = 0; v < search->bodies->tile->views.count; v++) {
        if (!select_any_view(search, v)) {
            continue;
        }
        BinScan scan =
            start_bins(search->context, search->bodies->tile, search->view, search->bounds);
        for (Span people; next_people(&scan, &people);) {
            for (int32_t i = people.first; i < people.first + people.count; i++) {
                count = choose_int(in_range(search, i, takes_part), count + 1, count);
            }
        }
    }
    return count;
}

// Whether two who are out of each other's sight could still meet, round a corner or a link's jamb.
INLINE Mask share_ground(const Search *search, Vec other, Floats reach) {
    const Bodies *bodies = search->bodies;
    const View *view = search->view;
    if (view != view_of(bodies, 0)) {
        Vec to_link = edge_offset(view->link, other);
        return near_link(view, bodies->position, reach) & negate(before_link(view, other)) &
               below(dot(to_link, to_link), reach * reach);
    }
    Mask parted = no_lane();
    for (int v = 1; v < bodies->tile->views.count; v++) {
        parted = parted | through_link(view_of(bodies, v), bodies->position, other) |
                 through_link(view_of(bodies, v), other, bodies->position);
    }
    return negate(parted);
}

INLINE void list_candidate(const Search *search, int place, Lists *lists) {
    const KernelContext *context = search->context;
    Ints other = splat_int(search->index[place]);
    const Quad *data =
        context->neighbour_data + NEIGHBOUR_DATA_QUADS * (int64_t)search->index[place];
    Vec offset = minus(queued_position(search, place), search->bodies->position);
    float closed = (2 * context->avoidance.max_speed + EASING_SPEED) * context->duration;
    Floats reach = search->bodies->radius + data[1].value[2] + (closed + HIDDEN_ROOM);
    Mask close = lists->takes_part & below(dot(offset, offset), reach * reach);
    Mask seen = lists->takes_part & wanting(search, place);
    list_append(&lists->distant, other, seen & negate(close));
    if (!any_lane(close)) {
        return;
    }
    list_append(&lists->touchable, other, seen & close);
    Mask hidden = close & negate(seen) & in_range(search, search->index[place], lists->takes_part);
    if (any_lane(hidden)) {
        list_append(&lists->touchable, other | (int32_t)HIDDEN_NEIGHBOUR,
                    hidden & share_ground(search, queued_position(search, place), reach));
    }
}

STAGE void list_queue(Search *search, Lists *lists) {
    exclude_unseen(search);
    for (int place = 0; place < search->queued; place++) {
        list_candidate(search, place, lists);
    }
    search->queued = 0;
}

INLINE void list_view(Search *search, Lists *lists) {
    BinScan scan = start_bins(search->context, search->bodies->tile, search->view, search->bounds);
    for (Span people; next_people(&scan, &people);) {
        for (int32_t i = people.first; i < people.first + people.count; i++) {
            offer_to_queue(search, i, in_range(search, i, lists->takes_part));
            if (search->queued == QUEUE_SIZE) {
                list_queue(search, lists);
            }
        }
    }
    list_queue(search, lists);
}

// Adds the room that it needs to the total, and does no more if that is not there.
INLINE void kernel_neighbour_list(const ImplicitArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    Bodies bodies = read_bodies(context, batch);
    Search search;
    search.context = context;
    search.bodies = &bodies;
    search.self = batch_indices(batch);
    search.reach = splat(context->avoidance.range);
    search.bounds = bounds_around(bodies.position, search.reach);
    search.queued = 0;
    Lists lists;
    lists.takes_part = negate(has_left(context, batch)) & first_lanes(batch.count);

    int32_t depth = (int32_t)highest(to_floats(count_in_range(&search, lists.takes_part)));
    int64_t size = (int64_t)depth * 2 * batch.count;
    int64_t first = shared_add(implicit_of(context)->totals, size);
    if (first + size > implicit_of(context)->neighbour_capacity) {
        return;
    }
    write_batch_int(context, SLOT_FIRST, batch, (int32_t)first);
    write_batch_int(context, SLOT_DEPTH, batch, depth);
    lists.touchable = empty_rows(context, batch, LIST_TOUCHABLE);
    lists.distant = empty_rows(context, batch, LIST_DISTANT);
    for (int v = 0; v < bodies.tile->views.count; v++) {
        if (select_any_view(&search, v)) {
            list_view(&search, &lists);
        }
    }
    write_lengths(context, batch, LIST_TOUCHABLE, &lists.touchable);
    write_lengths(context, batch, LIST_DISTANT, &lists.distant);
}
