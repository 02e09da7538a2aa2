// Shoulder rotation lets people squeeze past someone who comes the other way. Two discs cannot pass
// in a seat row, but two people can, by turning sideways. So a person who is held up face to face
// builds up *strain*. The strain beyond PATIENCE comes off their radius, until the other has passed
// and there is room to turn back. Strain is in metres, and a multiple of a power of two, so that
// the radius is restored to the bit.
#pragma once

#include "models/pace.h"

#define STRAIN_UNIT 0x1p-20F
#define STRAIN_RATE 0.05F   // m/s
#define LEAST_PATIENCE 2.5F // s, where there is no room for two
#define PATIENCE 0.125F     // m: the strain after that time
// The share of the radius that turning takes off. Beyond it people press on ten times more slowly.
#define SIDEWAYS 0.35F
#define HELD_UP 0.1F      // of the free speed
#define FACE_TO_FACE 0.3F // m between the bodies
#define PASSING 0.8F      // m between the bodies within which one stays turned
#define PASSING_TURN 0.5F // to the right, as a tangent

// Returns the m that a strain takes off the radius. Its highest value is `max_slimming` in the
// results.
INLINE Floats slimming(Floats strain) {
    return maximum(strain - PATIENCE, splat(0));
}

INLINE Floats in_strain_units(Floats metres) {
    return to_floats(to_ints(metres * (1.0F / STRAIN_UNIT))) * STRAIN_UNIT;
}

typedef struct {
    Floats ahead, around; // m of gap to the nearest opposer in front, and to the nearest anywhere
    Floats room;          // m to the nearest body or wall
} OpposerGaps;

// People who follow the same route field only merge, and do not oppose each other.
INLINE Mask is_bound_elsewhere(const KernelContext *context, const Bodies *bodies,
                               const Contact *contact) {
    const int32_t *field = &context->site_data.classes->field;
    Ints other =
        as_ints(class_member(gather_int(context->people.agent_class, contact->index), field));
    return bodies->has_goal | negate(equal_int(as_ints(own_class(bodies, field)), other));
}

INLINE OpposerGaps measure_opposer_gaps(const KernelContext *context, const Bodies *bodies,
                                        const Intent *intent, const Contacts *contacts,
                                        const NearWalls *walls, Mask lanes) {
    OpposerGaps gaps = {splat(NO_WALL), splat(NO_WALL), walls->distance[0] - bodies->radius};
    for (int k = 0; k < contacts->count; k++) {
        const Contact *contact = contacts->with + k;
        Floats gap =
            choose(contact->present, contact->distance - contact->touching, splat(NO_WALL));
        gaps.room = minimum(gaps.room, gap);
        Mask opposes =
            lanes & below(gap, splat(PASSING)) & negative(dot(contact->heading, intent->heading));
        if (any_lane(opposes)) {
            opposes = opposes & is_bound_elsewhere(context, bodies, contact);
            gaps.around = choose(opposes, minimum(gaps.around, gap), gaps.around);
            gaps.ahead = choose(opposes & positive(dot(contact->offset, intent->route)),
                                minimum(gaps.ahead, gap), gaps.ahead);
        }
    }
    return gaps;
}

// Whether walls on both sides leave no room for another such body.
INLINE Mask is_too_narrow(const NearWalls *walls, Floats radius) {
    Mask narrow = no_lane();
    for (int k = 1; k < walls->count; k++) {
        narrow = narrow | (below(dot(walls->toward[0], walls->toward[k]), splat(-0.7F)) &
                           below(walls->distance[0] + walls->distance[k], 4.0F * radius + 0.1F));
    }
    return narrow;
}

// Returns the strain after the step. Turns the route of those who are sideways to the right.
STAGE Floats next_shoulder_strain(const KernelContext *context, const Bodies *bodies,
                                  const Contacts *contacts, const NearWalls *walls, Mask held_up,
                                  Floats strain, Intent *intent) {
    OpposerGaps gaps =
        measure_opposer_gaps(context, bodies, intent, contacts, walls, held_up | positive(strain));
    Floats slim = slimming(strain);
    Floats radius = bodies->radius + slim;
    float roomy =
        context->pace.patience > LEAST_PATIENCE ? LEAST_PATIENCE / context->pace.patience : 1;
    Floats change = STRAIN_RATE * context->duration *
                    choose(positive(slim) | is_too_narrow(walls, radius), splat(1), splat(roomy));
    Floats rise = choose(below(slim, SIDEWAYS * radius), change, 0.1F * change);
    Floats risen = minimum(strain + in_strain_units(rise),
                           PATIENCE + in_strain_units(radius * context->avoidance.most_slimming));
    Floats fall =
        choose(positive(slim), minimum(maximum(0.25F * gaps.room, splat(0)), change), change);
    Mask passing = positive(slim) & below(gaps.around, splat(PASSING));
    Floats fallen = choose(passing, strain, maximum(strain - in_strain_units(fall), splat(0)));

    Vec aside = unit(minus(intent->route, times(leftward(intent->route), splat(PASSING_TURN))));
    intent->route = choose_vec(passing & below(gaps.ahead, splat(PASSING)), aside, intent->route);
    return choose(held_up & below(gaps.ahead, splat(FACE_TO_FACE)), risen, fallen);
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
