// At an interval, the queues are counted and people think about changing their route.
#pragma once

#include "routing/choice/comparing.h"
#include "site/neighbours/contacts.h"
#include "site/rng.h"

#define QUEUE_PACE 0.5F   // of the speed at which they would walk there alone
#define ONCOMING (-0.5F)  // the cosine between two headings, at most
#define OWN_LANE 0.5F     // m to either side of one's way
#define STOPPED 0.2F      // m/s
#define BLOCKING_GAP 0.4F // m between two bodies
enum { MOST_CHANGES = 12, DRAW_RECONSIDER = 1 << 20 };

INLINE void count_in_bins(const ChoiceData *choice, Batch batch, Mask lanes, Ints place) {
    for (uint32_t bits = batch_bits(batch, lanes); bits;) {
        shared_sum(choice->counts + lane_int(place, take_bit(&bits)), 1);
    }
}

STAGE Mask is_held_up(const KernelContext *context, Batch batch) {
    const People *people = &context->people;
    Bodies bodies = read_bodies(context, batch);
    Vec heading = read_vec(people->heading_x, people->heading_y, batch);
    Gait alone = {heading, read_floats(people->speed, batch),
                  ground_factor(context, &bodies, heading)};
    if (bodies.tile->stairs.count > 0) {
        take_stairs(&bodies, &alone);
    }
    return below(dot(read_vec(people->vx, people->vy, batch), heading),
                 QUEUE_PACE * alone.speed * alone.ground) &
           positive(read_floats(people->distance, batch));
}

INLINE void kernel_count_queues(const ChoiceArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const ChoiceData *choice = &arguments->choice;
    const People *people = &context->people;
    Ints alternative = read_ints(people->alternative, batch);
    Floats delay = delay_left(context, batch);
    Floats arrival = delay + time_of_code(alternative & (int32_t)TIME_MASK);
    Ints bin = time_code(arrival) >> BIN_BITS;
    Mask counts = unequal_int(passage_of(alternative), splat_int(NO_PASSAGE)) &
                  below_int(bin, splat_int(TIME_BINS)) &
                  negate(has_left(context, batch) | is_waiting(context, batch));
    Ints set = gather_int(choice->set_of_slot, read_ints(people->route_slot, batch));
    Ints node = gather_int(
        choice->nodes,
        choose_int(counts, set * choice->passage_count + passage_of(alternative), splat_int(0)));
    counts = counts & below_int(splat_int(-1), node);
    Mask held_up = counts & below(arrival, splat(QUEUE_REACH));
    if (any_lane(held_up)) {
        held_up = held_up & is_held_up(context, batch);
    }
    count_in_bins(choice, batch, counts, node * (int32_t)QUEUE_COUNTS + bin);
    count_in_bins(choice, batch, held_up, node * (int32_t)QUEUE_COUNTS + (int32_t)HELD_UP_COUNT);
}

// What kernel_find_gains hands to kernel_change_routes, in the scratch.
typedef struct {
    float *gain; // s, or NO_WAY for those who have to turn back
    int32_t *alternative, *slot, *node;
} Proposals;

INLINE Proposals proposals_in(const Scratch *scratch) {
    Proposals proposals = {(float *)scratch->column[0], (int32_t *)scratch->column[1],
                           (int32_t *)scratch->column[2], (int32_t *)scratch->column[3]};
    return proposals;
}

// Whether someone within `reach` comes at people who would walk in that direction.
STAGE Mask meets_oncoming(const KernelContext *context, Batch batch, const Bodies *bodies,
                          Vec direction, float reach) {
    Contacts contacts;
    find_contacts(context, batch, bodies, &contacts);
    Mask meets = no_lane();
    for (int k = 0; k < contacts.count; k++) {
        Contact contact = contact_at(&contacts, k);
        meets = meets | (contact.present & positive(dot(contact.offset, direction)) &
                         below(contact.distance - contact.touching, splat(reach)) &
                         below(absolute(cross(contact.offset, direction)), splat(OWN_LANE)) &
                         below(dot(contact.heading, direction), splat(ONCOMING)));
    }
    return meets;
}

// Someone who walks against the shortest way, and is stopped by people who take it, turns back. Of
// two who meet in a seat row, that holds for exactly one.
INLINE Mask gives_up(const KernelContext *context, Batch batch, const Choosers *at,
                     const Comparison *found) {
    Mask lanes =
        below(found->own.cost, splat(NO_WAY)) & unequal_int(found->shortest.slot, found->own.slot);
    if (!any_lane(lanes) || context->number == 0) {
        return no_lane();
    }
    Vec direction = slot_direction(at, found->own.slot);
    lanes = lanes &
            below(dot(direction, slot_direction(at, found->shortest.slot)), splat(ONCOMING)) &
            below(dot(read_vec(context->people.vx, context->people.vy, batch), direction),
                  splat(STOPPED));
    return any_lane(lanes)
               ? lanes & meets_oncoming(context, batch, &at->bodies, direction, BLOCKING_GAP)
               : lanes;
}

INLINE void kernel_find_gains(const ChoiceArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    Choosers at = read_choosers(context, batch);
    Comparison found = compare_alternatives(
        arguments, batch, &at, at.routed & negate(is_waiting(context, batch)), splat_int(-1));
    Floats gain =
        or_zero(below(found.own.cost, splat(NO_WAY)), surplus_gain(arguments, batch, &found));
    Mask turns_back = gives_up(context, batch, &at, &found);
    take_offer(turns_back, &found.shortest, &found.other);
    Proposals proposals = proposals_in(&context->scratch);
    write_floats(proposals.gain, batch, choose(turns_back, splat(NO_WAY), gain));
    write_ints(proposals.alternative, batch, found.other.alternative);
    write_ints(proposals.slot, batch, found.other.slot);
    write_ints(proposals.node, batch, found.other.node);
    Ints bin = time_code(gain) >> BIN_BITS;
    bin = choose_int(below_int(bin, splat_int(GAIN_BINS)), bin, splat_int(GAIN_BINS - 1));
    count_in_bins(&arguments->choice, batch, positive(gain) & negate(turns_back),
                  found.other.node * (int32_t)GAIN_BINS + bin);
}

// Nobody turns round into those behind them. So a queue or a file is left from its back.
INLINE Mask has_way_clear(const KernelContext *context, Batch batch, Ints slot) {
    Choosers at = read_choosers(context, batch);
    return negate(meets_oncoming(context, batch, &at.bodies, slot_direction(&at, slot), INFINITY));
}

// A change before one has set off is no change of mind.
INLINE void kernel_change_routes(const ChoiceArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const ChoiceData *choice = &arguments->choice;
    const People *people = &context->people;
    Proposals proposals = proposals_in(&context->scratch);
    Floats gain = read_floats(proposals.gain, batch);
    if (!any_lane(positive(gain))) {
        return;
    }
    Floats draw = personal_draw(context, read_ints(people->id, batch),
                                DRAW_RECONSIDER + (uint32_t)choice->draw);
    Mask changes = above(gain, gather(choice->cutoffs, read_ints(proposals.node, batch))) &
                   below(draw, splat(2 * choice->chance - 1));
    if (any_lane(changes) && choice->weighs_queues && context->number > 0) {
        changes = changes & has_way_clear(context, batch, read_ints(proposals.slot, batch));
    }
    changes = changes | at_least(gain, splat(NO_WAY));
    Ints earlier = read_ints(people->route_changes, batch);
    Mask counts = changes & positive(read_floats(people->distance, batch)) &
                  below_int(earlier, splat_int(MOST_CHANGES));
    write_ints(people->route_changes, batch, choose_int(counts, earlier + 1, earlier));
    write_ints(people->alternative, batch,
               choose_int(changes, read_ints(proposals.alternative, batch),
                          read_ints(people->alternative, batch)));
    write_ints(people->route_slot, batch,
               choose_int(changes, read_ints(proposals.slot, batch),
                          read_ints(people->route_slot, batch)));
}

// After the first rounds, neighbours in a seat row may face each other. Here everyone whose best
// way lies behind them takes it. All go by the same forecast, so each row divides at one place.
INLINE void kernel_divide_files(const ChoiceArguments *arguments, Batch batch) {
    const People *people = &arguments->context.people;
    Choosers at = read_choosers(&arguments->context, batch);
    Comparison found = compare_alternatives(arguments, batch, &at, at.routed, splat_int(-1));
    Mask turns = below(found.other.cost, found.own.cost) &
                 below(dot(slot_direction(&at, at.slot), slot_direction(&at, found.other.slot)),
                       splat(ONCOMING));
    write_ints(people->alternative, batch,
               choose_int(turns, found.other.alternative, at.alternative));
    write_ints(people->route_slot, batch, choose_int(turns, found.other.slot, at.slot));
}
