// The neighbours as a model sees them.
#pragma once

#include "site/neighbours/neighbours.h"

enum { CROWDED_TILE = 128 }; // people

typedef struct {
    Mask present;
    Ints index;
    Vec offset;      // m, from the person to the neighbour
    Floats distance; // m between the centres
    Floats touching; // m, the two radii
    Vec velocity, heading;
    Floats precedence; // negative for someone who has left
} Contact;

typedef struct {
    int count;
    Contact with[MAX_NEIGHBOURS];
} Contacts;

// Returns how far the two overlap, unless the neighbour has left.
INLINE Floats read_contact(const KernelContext *context, const Bodies *bodies, Ints self,
                           const Ints *index, Contact *contact) {
    Floats data[4 * NEIGHBOUR_DATA_QUADS];
    gather_eight(context->neighbour_data, index, data);
    Vec heading = vec(data[4], data[5]);
    Floats beyond = maximum(data[7], splat(0));
    Vec offset = plus(minus(vec(data[0], data[1]), bodies->position), times(heading, beyond));
    Mask inside = contact->present & at_most(beyond, splat(0));
    // Two people on the very same spot need a direction to part in. They share a bin, so their ids
    // order them.
    Mask coincide = inside & at_most(dot(offset, offset), splat(0));
    if (any_lane(coincide)) {
        offset.x = choose(coincide, choose(below_int(self, *index), splat(1e-4F), splat(-1e-4F)),
                          offset.x);
    }
    contact->index = *index;
    contact->velocity = vec(data[2], data[3]);
    contact->heading = heading;
    contact->precedence = -data[7];
    contact->touching = bodies->radius + data[6];
    contact->offset = offset;
    contact->distance = length(offset);
    return or_zero(inside, contact->touching - contact->distance);
}

// Prefetches the people about one tile further on, who will be candidates next.
INLINE void prefetch_neighbour_data(const KernelContext *context, Batch batch) {
    const int64_t size = NEIGHBOUR_DATA_QUADS * sizeof(Quad);
    for (int64_t lane = 0; lane < LANES; lane += 2) {
        prefetch(context->neighbour_data, (batch.first + CROWDED_TILE + lane) * size);
    }
}

// Also records the deepest overlap.
STAGE void find_contacts(const KernelContext *context, Batch batch, const Bodies *bodies,
                         Contacts *contacts) {
    prefetch_neighbour_data(context, batch);
    Neighbours found;
    find_neighbours(context, batch, bodies, &found);
    contacts->count = found.count;
    Ints self = batch_indices(batch);
    Floats overlap = splat(0);
    for (int k = 0; k < found.count; k++) {
        Contact *contact = contacts->with + k;
        contact->present = is_key(found.key[k]);
        overlap = maximum(overlap, read_contact(context, bodies, self, found.index + k, contact));
    }
    overlap = or_zero(negate(has_left(context, batch)), overlap);
    int64_t deepest = (int64_t)(highest(overlap) * 1e6F);
    if (deepest > 0) {
        shared_raise(&context->tally.census->max_overlap, deepest);
    }
}
