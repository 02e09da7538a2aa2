// How people make way for someone who claims it. Those in the claimant's path stop and step aside.
// A packed crowd has no room for that, so the need is passed on: each backs away from those who are
// nearer to the claim, as far as about 2 m off. right_of_way.h says who claims.
#pragma once

#include "models/right_of_way.h"

#define OUTRANKS 1.0F      // the lead that one claim needs over another
#define OFF_THE_PATH 0.08F // m to the right of a claimant's path from which one steps out that way
#define CROSSING_COSINE 0.5F  // between headings, above which two go the same way
#define PATH_MARGIN 0.2F      // m beside a claimant's body that people leave free
#define STANDING_MARGIN 0.18F // m, the same for those who stand
#define PATH_FRINGE 0.25F     // m of that over which they come to a stand
#define PATH_NEAR 0.65F       // m ahead of a claimant, from which the urge to make way fades
#define PATH_FAR 1.5F         // m
#define STEPPING_BACK 0.5F    // the part of a step aside that leads away from a close claimant
#define PRESSING_GAP 0.6F     // m to a claimant within which one needs room from others
#define FADING_A_METRE 0.4F   // of that need, as it is passed on
#define SIDESTEP_SPEED 0.75F  // m/s
#define YIELDING_TIME 0.1F    // s
#define ROOM_TO_WALK 0.33F    // m that people leave to those who need room
#define ROOM_TO_STAND 0.1F    // m. Those who stand would rather stay where they are.

// The change to a person's preferred velocity.
typedef struct {
    Floats onward; // the factor on it
    Vec aside;     // m/s added to it
    Floats need;   // of room from others, which is their precedence unless they claim the way
} Yielding;

// Someone who stands waits until the claimant is close. Someone who has long been held up gives way
// no more, because they evidently cannot.
INLINE Mask gives_way_to(const KernelContext *context, const Bodies *bodies, const Intent *intent,
                         const Contact *claimant, Floats own, Floats held_time) {
    Floats least = choose(below(own, splat(CLAIM)), splat(CLAIM_ON_WALKING), own + OUTRANKS);
    Floats cosine = dot(claimant->heading, intent->route);
    Mask from_passage = above(claimant->precedence, splat(CLAIM_WHEN_STUCK));
    Mask conflicts = below(cosine, splat(OPPOSED_COSINE)) |
                     (below(cosine, splat(CROSSING_COSINE)) &
                      (from_passage | is_bound_elsewhere(context, bodies, claimant, held_time)));
    Mask close = below(claimant->distance, claimant->touching + FACE_TO_FACE);
    return (is_zero(intent->route) & close) |
           (conflicts & above(claimant->precedence, least) & below(held_time, splat(LONG_HELD)));
}

// People step to the side that the speed rule takes a claimant away from. Those who stand only step
// sideways, or a stream would sweep them along.
INLINE void leave_path(const Intent *intent, const Contact *claimant, Mask lanes,
                       Yielding *yielding) {
    Floats ahead = -dot(claimant->offset, claimant->heading);
    Floats left = -cross(claimant->heading, claimant->offset);
    Mask walks = negate(is_zero(intent->route));
    Floats inside = claimant->touching + choose(walks, splat(PATH_MARGIN), splat(STANDING_MARGIN)) -
                    absolute(left);
    Floats urge = ramp(inside, 0, PATH_FRINGE) * (1.0F - ramp(ahead, PATH_NEAR, PATH_FAR));
    lanes = lanes & above(ahead, splat(-0.1F));
    Floats near = closeness(claimant->distance - claimant->touching, PRESSING_GAP);
    Floats side = choose(above(left, splat(-OFF_THE_PATH)), splat(1), splat(-1));
    Floats back = or_zero(walks, STEPPING_BACK * near);
    Vec way = plus(times(leftward(claimant->heading), side), times(claimant->heading, back));
    yielding->aside = choose_vec(lanes, plus(yielding->aside, times(way, urge)), yielding->aside);
    yielding->onward = choose(lanes, minimum(yielding->onward, 1.0F - urge), yielding->onward);
    yielding->need = choose(lanes, maximum(yielding->need, 0.99F * urge * near), yielding->need);
}

// Returns a neighbour's need of room, or 0. A queue does not slow down for people who stand, and
// those who stand only feel each other from close by.
INLINE Floats need_of(const Intent *intent, const Contact *contact) {
    Mask stands = is_zero(intent->route);
    Mask felt = negate(stands ^ is_zero(contact->heading)) &
                (negate(stands) | below(contact->distance, contact->touching + ROOM_TO_STAND));
    return or_zero(contact->present & felt & below(contact->precedence, splat(CLAIM)),
                   contact->precedence);
}

INLINE void pass_on_need(const Intent *intent, const Contacts *contacts, Mask lanes,
                         Yielding *yielding) {
    ROLLED
    for (int k = 0; k < contacts->count; k++) {
        Contact contact = contact_at(contacts, k);
        Floats passed = need_of(intent, &contact) - contact.distance * FADING_A_METRE;
        yielding->need = choose(above(passed, yielding->need), passed, yielding->need);
    }
    Floats room = choose(is_zero(intent->route), splat(ROOM_TO_STAND), splat(ROOM_TO_WALK));
    ROLLED
    for (int k = 0; k < contacts->count; k++) {
        Contact contact = contact_at(contacts, k);
        Floats near = clamp(1.0F - (contact.distance - contact.touching) / room, 0, 1);
        Vec away = times(contact.offset, -near * reciprocal(contact.distance));
        yielding->aside = choose_vec(lanes & above(need_of(intent, &contact), yielding->need),
                                     plus(yielding->aside, away), yielding->aside);
    }
}

// `own` is the person's precedence.
STAGE Yielding make_way(const KernelContext *context, const Bodies *bodies, const Intent *intent,
                        const Contacts *contacts, Floats own, Floats held_time) {
    Yielding yielding = {splat(1), vec_splat(0, 0), splat(0)};
    ROLLED
    for (int k = 0; k < contacts->count; k++) {
        Contact contact = contact_at(contacts, k);
        Mask claims = contact.present & at_least(contact.precedence, splat(CLAIM));
        if (any_lane(claims)) {
            leave_path(intent, &contact,
                       claims & gives_way_to(context, bodies, intent, &contact, own, held_time),
                       &yielding);
        }
    }
    yielding.aside = limit_length(yielding.aside, splat(1));
    pass_on_need(intent, contacts, below(own, splat(CLAIM)), &yielding);
    yielding.aside = times(yielding.aside, splat(SIDESTEP_SPEED));
    return yielding;
}

// Returns the velocity that someone who yields prefers. They ease into it, because the need of room
// comes and goes with each claimant.
INLINE Vec yielding_velocity(const KernelContext *context, const Intent *intent,
                             const Yielding *yielding, Vec preferred) {
    return mix_vec(intent->velocity, plus(times(preferred, yielding->onward), yielding->aside),
                   splat(context->duration / (context->duration + YIELDING_TIME)));
}
