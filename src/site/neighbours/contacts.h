// The neighbours as a model sees them.
#pragma once

#include "site/neighbours/neighbours.h"

enum { CROWDED_TILE = 128 }; // people
#define CLOSE_GAP 0.3F       // m between two bodies

typedef struct {
    Mask present;
    Ints index;
    Vec offset;      // m, from the person to the neighbour
    Floats distance; // m between the centres
    Floats touching; // m, the two radii
    Vec velocity, heading;
    Floats precedence; // negative for someone who has left
} Contact;

// The people whose neighbours are read.
typedef struct {
    const Quad *neighbour_data;
    Ints index;
    Vec position;
    Floats radius;
} Observers;

INLINE Contact read_contact(const Observers *own, const Neighbours *found, int k) {
    const Ints *index = neighbour_index(found, k);
    Floats data[4 * NEIGHBOUR_DATA_QUADS];
    gather_eight(own->neighbour_data, index, data);
    Contact contact;
    contact.present = LANES == 1 ? every_lane() : has_neighbour(found, k);
    contact.index = *index;
    contact.velocity = vec(data[2], data[3]);
    contact.heading = vec(data[4], data[5]);
    contact.precedence = -data[7];
    contact.touching = own->radius + data[6];
    Floats beyond = maximum(data[7], splat(0));
    Vec offset = plus(minus(vec(data[0], data[1]), own->position), times(contact.heading, beyond));
    // Two people on the very same spot need a direction to part in. They share a bin, so their ids
    // order them.
    Mask coincide =
        contact.present & at_most(beyond, splat(0)) & at_most(dot(offset, offset), splat(0));
    if (any_lane(coincide)) {
        Floats aside = choose(below_int(own->index, *index), splat(1e-4F), splat(-1e-4F));
        offset.x = choose(coincide, aside, offset.x);
    }
    contact.offset = offset;
    contact.distance = length(offset);
    return contact;
}

// A vector keeps its contacts, because gathering is slow. One lane reads a contact anew each time,
// because a GPU has no room to keep them on the chip.
typedef struct {
    int count; // places that any lane fills, nearest first
    int close; // those from this place on are further than CLOSE_GAP in every lane
#if LANES == 1
    Observers own;
    Neighbours found;
#else
    Contact with[MAX_NEIGHBOURS];
#endif
} Contacts;

INLINE Contact contact_at(const Contacts *contacts, int k) {
#if LANES == 1
    return read_contact(&contacts->own, &contacts->found, k);
#else
    return contacts->with[k];
#endif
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
    Observers own = {context->neighbour_data, batch_indices(batch), bodies->position,
                     bodies->radius};
#if LANES == 1
    Neighbours *found = &contacts->found;
    contacts->own = own;
#else
    Neighbours found[1];
#endif
    found->count = 0; // for clang-tidy, which does not follow the search
    find_neighbours(context, batch, bodies, found);
    contacts->count = found->count;
    int close = 0;
    Floats overlap = splat(0);
    ROLLED
    for (int k = 0; k < found->count; k++) {
        Contact contact = read_contact(&own, found, k);
        Mask inside = contact.present & negate(negative(contact.precedence));
        overlap = maximum(overlap, or_zero(inside, contact.touching - contact.distance));
        if (any_lane(contact.present &
                     at_most(contact.distance - contact.touching, splat(CLOSE_GAP)))) {
            close = k + 1;
        }
#if LANES > 1
        contacts->with[k] = contact;
#endif
    }
    contacts->close = close;
    overlap = or_zero(negate(has_left(context, batch)), overlap);
    int64_t deepest = (int64_t)(highest(overlap) * 1e6F);
    if (deepest > 0) {
        shared_raise(&context->tally.census->max_overlap, deepest);
    }
}
