// A crowded waypoint. Those who wait keep some room between them, and move up where there is more.
// Those who come later stop behind them, and do not press in.
#pragma once

#include "facilities/waypoints/waiting.h"
#include "site/neighbours/contacts.h"

#define WAITING_GAP 0.35F   // m between bodies, which makes 3 to 4 people per m²
#define MOVING_UP_GAP 0.5F  // m. It is wider, so that nobody starts and stops in turn.
#define STRAIGHT_AHEAD 0.7F // as a cosine
#define SLOWED 0.3F         // m/s, below which one waiting person ahead is enough to stop someone

// Who is close to a person, along the way that they would go.
typedef struct {
    Floats waiting_ahead; // how many stand there for the same waypoint
    Mask is_blocked;      // by anyone
    Mask is_followed;     // by someone for the same waypoint
} Company;

// Someone who sets off or goes on in this step has no heading yet either. A neighbour may begin a
// wait during the step, so only the mark in `wait_until` may be read, which nothing changes.
INLINE Mask has_stopped(const KernelContext *context, const Contact *contact) {
    Floats delay = gather(context->people.delay, contact->index);
    return at_most(dot(contact->heading, contact->heading), splat(0)) &
           negate(negative(gather(context->people.wait_until, contact->index))) &
           has_set_off(context, delay + 2 * context->duration);
}

// Only those count as waiting ahead who are nearer to the `target`, so that no two people outside a
// waypoint wait for each other.
STAGE Company find_company(const KernelContext *context, Batch batch, const Bodies *bodies, Vec way,
                           Vec target) {
    const int32_t *waypoint = &context->site_data.classes->waypoint;
    Contacts contacts;
    find_contacts(context, batch, bodies, &contacts);
    Company company = {splat(0), no_lane(), no_lane()};
    for (int k = 0; k < contacts.count; k++) {
        Contact contact = contact_at(&contacts, k);
        Floats gap = contact.distance - contact.touching;
        Mask close = contact.present & below(gap, splat(MOVING_UP_GAP));
        if (!any_lane(close)) {
            continue;
        }
        Ints agent_class = gather_int(context->people.agent_class, contact.index);
        Mask fellow = close & equal_int(as_ints(class_member(agent_class, waypoint)),
                                        as_ints(own_class(bodies, waypoint)));
        Floats along = dot(contact.offset, way);
        Mask waits_ahead = fellow & below(gap, splat(WAITING_GAP)) & positive(along) &
                           below(length(minus(target, contact.offset)), length(target)) &
                           has_stopped(context, &contact);
        company.waiting_ahead += or_zero(waits_ahead, splat(1));
        company.is_blocked =
            company.is_blocked | (close & above(along, STRAIGHT_AHEAD * contact.distance));
        company.is_followed = company.is_followed | (fellow & negative(along));
    }
    return company;
}

// Whether anyone may be waiting at the waypoint.
INLINE Mask holds_people(const WaypointArguments *arguments, Ints waypoint) {
    const WaypointData *waypoints = arguments->waypoints;
    return positive(waypoint_member(waypoint, waypoints->waits + WAIT_QUANTILES - 1)) |
           negate(has_set_off(&arguments->context, waypoint_member(waypoint, &waypoints->until)));
}

// Returns the direction of someone who waits. `strolling` is zero if they stand.
INLINE Vec waiting_direction(const Bodies *bodies, const Company *company, Mask is_outside,
                             Vec to_spot, Vec strolling) {
    Mask moves_up = (is_outside | company->is_followed) & negate(company->is_blocked) &
                    above(length(to_spot), splat(2 * CLOSE_ENOUGH));
    if (any_lane(moves_up)) {
        moves_up =
            moves_up &
            negate(goal_is_hidden(
                bodies, choose_vec(moves_up, limit_length(to_spot, splat(1)), vec_splat(0, 0))));
    }
    Mask stops = company->is_blocked & at_least(company->waiting_ahead, splat(2));
    return choose_vec(moves_up, unit(to_spot), choose_vec(stops, vec_splat(0, 0), strolling));
}

// Before the waypoint's `until` no room will come free, so those who are stopped outside it begin
// their wait there. After that time they queue.
INLINE void kernel_overflow(const WaypointArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const Scratch *scratch = &context->scratch;
    Bodies bodies = read_bodies(context, batch);
    Vec route = read_vec(scratch->route_x, scratch->route_y, batch);
    Mask has_waypoint = no_lane();
    Ints waypoint = own_waypoint(&bodies, &has_waypoint);
    Mask waits = is_waiting(context, batch);
    Mask comes = has_waypoint & may_begin_wait(context, batch) & positive(dot(route, route)) &
                 holds_people(arguments, waypoint);
    if (!any_lane(comes | waits)) {
        return;
    }
    Vec to_spot = offset_to_spot(arguments, batch, &bodies, waypoint);
    Vec to_waypoint = offset_to_waypoint(arguments->waypoints, &bodies, waypoint);
    Mask is_outside =
        above(length(to_waypoint), waypoint_member(waypoint, &arguments->waypoints->radius));
    Company company = find_company(context, batch, &bodies, choose_vec(waits, unit(to_spot), route),
                                   choose_vec(waits, to_spot, to_waypoint));
    Floats progress = dot(read_vec(context->people.vx, context->people.vy, batch), route);
    Mask stops = comes & at_least(company.waiting_ahead,
                                  choose(below(progress, splat(SLOWED)), splat(1), splat(2)));
    route =
        choose_vec(waits, waiting_direction(&bodies, &company, is_outside, to_spot, route), route);
    write_vec(scratch->route_x, scratch->route_y, batch, choose_vec(stops, vec_splat(0, 0), route));
    Floats until = waypoint_member(waypoint, &arguments->waypoints->until);
    begin_waits(arguments, batch, &bodies, waypoint, stops & negate(has_set_off(context, until)));
}
