// The speed rule, whose keys are under `pace`, turns a route's direction into the velocity that a
// person in a crowd prefers. Avoidance alone packs people as tightly as their bodies allow and
// keeps them at full speed. Real people follow at a distance, turn towards free space, and let the
// one in front go first. Directions here are in the person's own frame: x along the route, y to its
// left.
#pragma once

#include "models/following.h"

#define OPPOSED_COSINE (-0.7F) // between the headings of two who come at each other
// An opposer who is 1 m off must be this many m to the right to be passed on the left. It grows
// with the square of the distance, so streams sort themselves early, and nobody cuts across at the
// last.
#define KEEP_RIGHT 0.2F
#define SHARPEST_TURN 2.5F     // as a tangent
#define TURN_TIME_A_METRE 0.7F // s for each metre to the target
#define TURN_TIME 0.5F         // s in which the velocity follows a new direction
#define TRIAL_SIDEWAYS 2.0F    // as `sideways`; people who look for a way round take a wide view
enum { HEADINGS = 7, RING = 6 /* who surround one in a crush */ };

// The combined effect of all neighbours on a person.
typedef struct {
    Floats turn;           // to the left, as a tangent
    Floats wary;           // from 0 to 1: how close the nearest opposer ahead is
    Floats room[HEADINGS]; // m to the nearest in the way, for each trial heading
    Vec retreat;           // away from leaders who are too close; not in the person's frame
} CrowdInfluence;

// The headings are straight on, and then about 20, 45 and 65 degrees to either side.
INLINE Vec trial_heading(int number) {
    const float cosines[] = {1, 0.94F, 0.71F, 0.42F};
    const float sines[] = {0, 0.34F, 0.71F, 0.91F};
    int angle = (number + 1) / 2;
    return vec_splat(cosines[angle], number % 2 ? sines[angle] : -sines[angle]);
}

// The heading and the route of someone who stands are zero.
INLINE Mask is_zero(Vec direction) {
    return at_most(dot(direction, direction), splat(0));
}

INLINE Vec in_own_frame(const Intent *intent, Vec v) {
    return vec(dot(intent->route, v), cross(intent->route, v));
}

// Returns 1 for no gap, and falls to 0 at `range`.
INLINE Floats closeness(Floats gap, float range) {
    return clamp(1.0F - gap * (1.0F / range), 0, 1);
}

// Returns how hard a neighbour in a direction pushes a person to the right.
INLINE Floats spreading(const Pace *pace, const Contact *contact, Vec toward) {
    Floats near = closeness(contact->distance, pace->spread_range);
    return pace->spread * toward.y * near * near * clamp(1.0F + 2.0F * toward.x, 0, 1);
}

INLINE Floats dodging(const KernelContext *context, const Contact *contact, Vec toward) {
    Floats miss = (toward.y + KEEP_RIGHT * contact->distance) * contact->distance;
    Floats in_the_way = clamp(2.0F - absolute(miss) / contact->touching, 0, 1);
    return context->pace.dodge * clamp(miss * 20.0F, -1, 1) * in_the_way * clamp(toward.x, 0, 1) *
           closeness(contact->distance, context->avoidance.range);
}

// The room along a heading is `abreast`, less the part of `offset` along it.
INLINE void limit_room(Floats *room, Floats abreast, Vec offset) {
    room[0] = minimum(room[0], abreast - offset.x);
    for (int h = 1; h < HEADINGS; h += 2) {
        Floats along = offset.x * trial_heading(h).x;
        Floats across = offset.y * trial_heading(h).y;
        room[h] = minimum(room[h], abreast - (along + across));
        room[h + 1] = minimum(room[h + 1], abreast - (along - across));
    }
}

// The effect of one neighbour on a person.
typedef struct {
    Vec offset, toward; // in the person's frame: m, and of unit length
    Mask leads;         // has the right of way
    Mask in_the_way;
    Floats push;  // to the right
    Floats share; // of the room up to them that the person may count on
} Interaction;

INLINE void interact_with_opposer(const KernelContext *context, const Intent *intent,
                                  const Contact *contact, Mask opposes, Interaction *interaction,
                                  Floats *wary) {
    // Dodging someone beyond the target would make a crowd circle a small exit. Of two who touch
    // across it, the eastern one goes first, unless that one stands and has been asked to make way.
    Mask beyond = opposes & at_least(contact->distance, intent->target) &
                  negate(intent->claims & is_zero(contact->heading));
    Mask touches = below(contact->distance, contact->touching + 2 * context->pace.give_way_gap);
    interaction->leads =
        (interaction->leads & negate(opposes)) | (beyond & touches & positive(contact->offset.x));
    opposes = opposes & negate(beyond);

    Mask ahead = opposes & positive(interaction->offset.x);
    interaction->in_the_way = interaction->leads | ahead;
    interaction->push =
        choose(opposes, dodging(context, contact, interaction->toward), interaction->push);
    interaction->share = choose(opposes, splat(context->pace.opposed_room), splat(1));
    *wary = maximum(*wary, or_zero(ahead, closeness(contact->distance, context->avoidance.range)));
}

// Adds one neighbour's influence, and returns them as a leader.
INLINE Leader add_influence(const KernelContext *context, const Intent *intent,
                            const Contact *contact, Floats per_metre, CrowdInfluence *so_far) {
    const Pace *pace = &context->pace;
    Interaction interaction;
    interaction.offset = in_own_frame(intent, contact->offset);
    interaction.toward = times(interaction.offset, per_metre);
    // Both compute this alike but for its sign, so exactly one of two gives way.
    interaction.leads = interaction.in_the_way =
        contact->present & positive(dot(contact->offset, plus(contact->heading, intent->heading)));
    interaction.push = spreading(pace, contact, interaction.toward);
    interaction.share = splat(1);
    // Someone who has not set off is walked round like someone who comes the other way.
    Mask opposes =
        contact->present & (below(dot(contact->heading, intent->heading), splat(OPPOSED_COSINE)) |
                            below(dot(contact->heading, contact->heading), splat(0.25F)));
    if (any_lane(opposes)) {
        interact_with_opposer(context, intent, contact, opposes, &interaction, &so_far->wary);
    }
    so_far->turn = choose(contact->present, so_far->turn - interaction.push, so_far->turn);
    Floats gap = contact->distance - contact->touching;
    Floats crowding = closeness(gap, pace->give_way_gap);
    so_far->retreat = choose_vec(
        interaction.leads, minus(so_far->retreat, times(contact->offset, crowding * per_metre)),
        so_far->retreat);
    Floats room =
        interaction.share * maximum(gap - or_zero(interaction.leads, intent->standstill), splat(0));
    Floats aside = room * TRIAL_SIDEWAYS;
    limit_room(so_far->room, choose(interaction.in_the_way, room + aside, splat(INFINITY)),
               times(interaction.toward, aside));
    Leader leader = {
        interaction.toward, gap,
        choose(interaction.leads, pace->creep * crossing(intent, contact), splat(INFINITY))};
    return leader;
}

// Returns 1 where someone can step back, and 0 in a crush.
INLINE Floats room_to_back_off(const Pace *pace, const Contacts *contacts) {
    if (contacts->count < RING) {
        return splat(1);
    }
    Contact last = contact_at(contacts, RING - 1);
    Floats room = ramp(last.distance - last.touching, 0.9F * pace->elbow_room, pace->elbow_room);
    return choose(last.present, room, splat(1));
}

INLINE void sum_influences(const KernelContext *context, const Intent *intent,
                           const Contacts *contacts, CrowdInfluence *influence, Leader *leaders) {
    influence->turn = influence->wary = splat(0);
    influence->retreat = vec_splat(0, 0);
    for (int h = 0; h < HEADINGS; h++) {
        influence->room[h] = splat(NO_WALL);
    }
    ROLLED
    for (int k = 0; k < contacts->count; k++) {
        Contact contact = contact_at(contacts, k);
        leaders[k] =
            add_influence(context, intent, &contact, reciprocal(contact.distance), influence);
    }
}

// Returns a mean of the trial headings that gain ground faster than straight on, weighted by the
// gain. Choosing the best one would flicker.
INLINE Floats turn_to_gain(const Pace *pace, const Bodies *bodies, const Intent *intent,
                           const CrowdInfluence *influence, const NearWalls *walls) {
    Floats progress[HEADINGS];
    for (int h = 0; h < HEADINGS; h++) {
        progress[h] = following_speed(intent, influence->room[h]) * trial_heading(h).x;
    }
    ROLLED
    for (int k = 0; k < walls->count; k++) {
        Floats near = closeness(walls->distance[k] - bodies->radius, pace->wall_gap);
        Vec toward = in_own_frame(intent, walls->toward[k]);
        for (int h = 0; h < HEADINGS; h++) {
            progress[h] *= 1.0F - near * clamp(2.0F * dot(toward, trial_heading(h)), 0, 1);
        }
    }
    Floats sum = splat(0);
    Floats weights = splat(pace->worthwhile * pace->worthwhile);
    for (int h = 1; h < HEADINGS; h++) {
        Floats gain = maximum(progress[h] - progress[0], splat(0));
        sum += gain * gain * (trial_heading(h).y / trial_heading(h).x);
        weights += gain * gain;
    }
    return pace->overtake * sum / weights;
}

// A close wall weakens a turn towards it and adds a turn away, as a neighbour there would.
INLINE Floats keep_off_walls(const Pace *pace, const Bodies *bodies, const NearWalls *walls,
                             Vec route, Floats turn) {
    Floats push = splat(0);
    ROLLED
    for (int k = 0; k < walls->count; k++) {
        Floats near = closeness(walls->distance[k] - bodies->radius, pace->wall_gap);
        Floats left = cross(route, walls->toward[k]);
        turn = choose(positive(left * turn), turn * (1.0F - near * absolute(left)), turn);
        push = choose(positive(near), push + left * near * near, push);
    }
    return turn - pace->wall_push * push;
}

// People brake at once, but take time to speed up and to turn. Close to a target they turn more
// sharply, or they would circle it.
INLINE Vec ease_towards(const KernelContext *context, const Intent *intent, Vec direction,
                        Floats speed) {
    float relaxation = context->pace.relaxation;
    Floats turning = minimum(intent->target * TURN_TIME_A_METRE, splat(TURN_TIME));
    Floats along = dot(intent->velocity, direction);
    along += (speed - along) * (context->duration / (context->duration + relaxation));
    Floats across = cross(direction, intent->velocity) * turning / (context->duration + turning);
    Vec eased = plus(times(direction, along), times(leftward(direction), across));
    return times(eased, minimum(speed * reciprocal(length(eased)), splat(1)));
}

STAGE Vec paced_velocity(const KernelContext *context, const Bodies *bodies, const Intent *intent,
                         const Contacts *contacts, const NearWalls *walls) {
    const Pace *pace = &context->pace;
    CrowdInfluence influence;
    Leader leaders[MAX_NEIGHBOURS];
    sum_influences(context, intent, contacts, &influence, leaders);
    Floats turn = influence.turn + turn_to_gain(pace, bodies, intent, &influence, walls);
    turn = keep_off_walls(pace, bodies, walls, intent->route,
                          clamp(turn, -SHARPEST_TURN, SHARPEST_TURN));
    Vec direction = unit(plus(intent->route, times(leftward(intent->route), turn)));
    Floats speed =
        speed_behind(pace, intent, leaders, contacts->count, in_own_frame(intent, direction)) *
        intent->ground * (1.0F - pace->wariness * or_zero(negate(intent->claims), influence.wary));

    Vec velocity = plus(ease_towards(context, intent, direction, speed),
                        times(influence.retreat, splat(pace->give_way)));
    // In a crush there is nowhere to back into. If each gave way to the next, all would drift back.
    Floats backward = minimum(dot(velocity, intent->route), splat(0));
    Floats room = choose(intent->claims, splat(1), room_to_back_off(pace, contacts));
    return minus(velocity, times(intent->route, backward * (1.0F - room)));
}
