// Shoulder rotation lets people squeeze past someone who comes the other way. Two discs cannot pass
// in a seat row, but two people can, by turning sideways. So a person who is held up face to face,
// by someone who stands, or between two walls, builds up *strain*. The strain beyond PATIENCE comes
// off their radius, until the other has passed and there is room to turn back. Strain is in metres,
// and a multiple of a power of two, so that the radius is restored to the bit.
#pragma once

#include "models/right_of_way.h"

#define STRAIN_UNIT 0x1p-20F
#define STRAIN_RATE 0.05F   // m/s
#define LEAST_PATIENCE 2.5F // s, where there is no room for two
#define PATIENCE 0.125F     // m: the strain after that time
// The share of the radius that turning takes off. Beyond it people press on ten times more slowly.
#define SIDEWAYS 0.35F
#define PASSING 0.8F      // m between the bodies within which one stays turned
#define PASSING_TURN 0.5F // to the right, as a tangent
#define WEDGED 0.06F      // m between a body and the walls on both sides

// Returns the m that a strain takes off the radius. Its highest value is `max_slimming` in the
// results.
INLINE Floats slimming(Floats strain) {
    return maximum(strain - PATIENCE, splat(0));
}

INLINE Floats in_strain_units(Floats metres) {
    return to_floats(to_ints(metres * (1.0F / STRAIN_UNIT))) * STRAIN_UNIT;
}

// All are in m between bodies.
typedef struct {
    Floats ahead;    // to the nearest opposer who comes from in front
    Floats standing; // likewise, where one of the two stands
    Floats around;   // to the nearest of either kind, anywhere
    Floats room;     // to the nearest body or wall
} OpposerGaps;

// Someone who stands, and someone who claims the way past them, squeeze past each other too.
STAGE void add_standing(const Intent *intent, const Contacts *contacts, OpposerGaps *gaps) {
    Mask stands = is_zero(intent->route);
    ROLLED
    for (int k = 0; k < contacts->count; k++) {
        Contact contact = contact_at(contacts, k);
        Floats gap = choose(contact.present, contact.distance - contact.touching, splat(NO_WALL));
        Mask claimant = stands & at_least(contact.precedence, splat(CLAIM));
        Mask passed = negate(stands) & is_zero(contact.heading) & positive(contact.precedence);
        Mask in_the_way =
            (claimant & negative(dot(contact.offset, contact.heading))) |
            (intent->claims & is_zero(contact.heading) & is_in_the_way(intent, &contact));
        gaps->standing = choose(in_the_way, minimum(gaps->standing, gap), gaps->standing);
        gaps->around = choose(claimant | passed, minimum(gaps->around, gap), gaps->around);
    }
}

INLINE OpposerGaps measure_opposer_gaps(const KernelContext *context, const Bodies *bodies,
                                        const Intent *intent, const Contacts *contacts,
                                        const NearWalls *walls, Floats held_time, Mask lanes) {
    Floats none = splat(NO_WALL);
    OpposerGaps gaps = {none, none, none, walls->distance[0] - bodies->radius};
    ROLLED
    for (int k = 0; k < contacts->count; k++) {
        Contact contact = contact_at(contacts, k);
        Floats gap = choose(contact.present, contact.distance - contact.touching, none);
        gaps.room = minimum(gaps.room, gap);
        Mask opposes =
            lanes & below(gap, splat(PASSING)) & negative(dot(contact.heading, intent->heading));
        if (any_lane(opposes)) {
            opposes = opposes & is_bound_elsewhere(context, bodies, &contact, held_time);
            gaps.around = choose(opposes, minimum(gaps.around, gap), gaps.around);
            gaps.ahead = choose(opposes & positive(dot(contact.offset, intent->route)),
                                minimum(gaps.ahead, gap), gaps.ahead);
        }
    }
    return gaps;
}

// Whether a body all but touches walls to its left and right, and has nobody close ahead. A route
// may lead through such a gap, but a model that keeps clear of walls does not.
STAGE Mask is_wedged(const Contacts *contacts, const NearWalls *walls, Floats radius, Vec route) {
    Mask left = no_lane();
    Mask right = no_lane();
    ROLLED
    for (int k = 0; k < walls->count; k++) {
        Floats side =
            or_zero(below(walls->distance[k], radius + WEDGED), cross(route, walls->toward[k]));
        left = left | above(side, splat(0.3F));
        right = right | below(side, splat(-0.3F));
    }
    Mask wedged = left & right;
    ROLLED
    for (int k = 0; k < contacts->count && any_lane(wedged); k++) {
        Contact contact = contact_at(contacts, k);
        wedged = wedged & negate(contact.present & positive(dot(contact.offset, route)) &
                                 below(contact.distance, contact.touching + FACE_TO_FACE));
    }
    return wedged;
}

// Whether walls on both sides leave no room for another such body.
INLINE Mask is_too_narrow(const NearWalls *walls, Floats radius) {
    Mask narrow = no_lane();
    ROLLED
    for (int k = 1; k < walls->count; k++) {
        narrow = narrow | (below(dot(walls->toward[0], walls->toward[k]), splat(-0.7F)) &
                           below(walls->distance[0] + walls->distance[k], 4.0F * radius + 0.1F));
    }
    return narrow;
}

// Returns the strain after the step. Turns the route of those who are sideways to the right.
STAGE Floats next_shoulder_strain(const KernelContext *context, const Bodies *bodies,
                                  const Contacts *contacts, const NearWalls *walls, Mask held_up,
                                  Floats held_time, Floats strain, Intent *intent) {
    OpposerGaps gaps = measure_opposer_gaps(context, bodies, intent, contacts, walls, held_time,
                                            held_up | positive(strain));
    Floats slim = slimming(strain);
    Floats radius = bodies->radius + slim;
    if (context->people.precedence &&
        any_lane(intent->claims | is_zero(intent->route) | positive(slim))) {
        add_standing(intent, contacts, &gaps);
    }
    Mask wedged = no_lane();
    if (walls->count > 1) {
        wedged = held_up & is_wedged(contacts, walls, radius, intent->route);
    }
    float roomy =
        context->pace.patience > LEAST_PATIENCE ? LEAST_PATIENCE / context->pace.patience : 1;
    Floats change =
        STRAIN_RATE * context->duration *
        choose(positive(slim) | wedged | is_too_narrow(walls, radius), splat(1), splat(roomy));
    Floats rise = choose(below(slim, SIDEWAYS * radius), change, 0.1F * change);
    Floats risen = minimum(strain + in_strain_units(rise),
                           PATIENCE + in_strain_units(radius * context->avoidance.most_slimming));
    Floats fall =
        choose(positive(slim), minimum(maximum(0.25F * gaps.room, splat(0)), change), change);
    Mask passing = positive(slim) & below(gaps.around, splat(PASSING));
    Floats fallen = choose(passing, strain, maximum(strain - in_strain_units(fall), splat(0)));

    Vec aside = unit(minus(intent->route, times(leftward(intent->route), splat(PASSING_TURN))));
    intent->route = choose_vec(passing & below(gaps.ahead, splat(PASSING)), aside, intent->route);
    Mask strains = below(minimum(gaps.ahead, gaps.standing), splat(FACE_TO_FACE)) | wedged;
    return choose(held_up & strains, risen, fallen);
}

// The radius changes in the move, so that every rank sees the same radius throughout a step.
INLINE void apply_shoulder_rotation(const KernelContext *context, Batch batch,
                                    const Bodies *bodies) {
    Floats before = read_floats(context->people.shoulder_strain, batch);
    Floats after = read_floats(context->scratch.next_strain, batch);
    if (any_lane(positive(before + after))) {
        write_floats(context->people.shoulder_strain, batch, after);
        write_floats(context->people.radius, batch,
                     bodies->radius + (slimming(before) - slimming(after)));
        shared_raise(&context->tally.census->max_slimming,
                     (int64_t)(highest(slimming(after)) * 1e6F));
    }
}
