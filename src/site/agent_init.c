#include "site/agent_init.h"

#include "core/agents/person.h"
#include "core/base/random.h"

#define LINK_CLEARANCE 0.002 // m
enum { SHUFFLE_ROUNDS = 4 };

// Returns a person's place, from 0 to 1, in a random order of their group. The order is a Feistel
// network, applied again until it lands within the group. Assigning by place meets the shares
// exactly, with no list of everyone. Someone who is added during the run draws a place.
static double shuffled_place(const Scenario *scenario, Purpose purpose, int32_t number,
                             int32_t id) {
    const Group *group = scenario->groups + number;
    if (id > scenario->people) {
        return uniform(draw(scenario->seed, purpose, number, -1, id).word[0]);
    }
    int half_bits = 1;
    while (1LL << 2 * half_bits < group->count) {
        half_bits++;
    }
    uint32_t mask = (1U << half_bits) - 1;
    uint32_t place = (uint32_t)(id - group->first_id);
    do {
        for (int round = 0; round < SHUFFLE_ROUNDS; round++) {
            uint32_t low = place & mask;
            uint32_t noise = draw(scenario->seed, purpose, number, round, (int32_t)low).word[0];
            place = low << half_bits | ((place >> half_bits ^ noise) & mask);
        }
    } while (place >= (uint32_t)group->count);
    return (place + 0.5) / group->count;
}

static int32_t draw_class(const Site *site, int32_t number, int32_t id) {
    const Group *group = site->scenario->groups + number;
    int profile = 0;
    int share = 0;
    double place =
        group->profile_count > 1 ? shuffled_place(site->scenario, DRAW_PROFILE, number, id) : 0;
    for (; profile + 1 < group->profile_count && place >= group->profiles[profile].share;
         profile++) {
        place -= group->profiles[profile].share;
    }
    place = group->exit_share_count > 1 ? shuffled_place(site->scenario, DRAW_EXIT, number, id) : 0;
    for (; share + 1 < group->exit_share_count && place >= group->exit_shares[share].share;
         share++) {
        place -= group->exit_shares[share].share;
    }
    return class_table_find(&site->class_table, number, profile, share);
}

static float trait(float listed, const Value *value, uint32_t word) {
    return isnan(listed) ? (float)value_at(value, uniform(word)) : listed;
}

Person make_person(const Site *site, int32_t group, int32_t id, const Position *position) {
    const Group *own = site->scenario->groups + group;
    int32_t agent_class = draw_class(site, group, id);
    const Profile *profile = own->profiles + site->class_table.classes.items[agent_class].profile;
    Draw traits = draw(site->scenario->seed, DRAW_TRAITS, id, 0, 0);
    Point goal = own->goal.count > 0 && own->route_length == 0
                     ? path_at(&own->goal, 0).point
                     : (Point){position->goal_x, position->goal_y};
    Person person = initial_person();
    person.id = id;
    person.agent_class = agent_class;
    person.x = position->x;
    person.y = position->y;
    person.speed = trait(position->speed, &profile->speed, traits.word[0]);
    person.radius = trait(position->radius, &profile->radius, traits.word[1]);
    person.delay = trait(position->delay, &profile->delay, traits.word[2]) +
                   (own->is_source || id > site->scenario->people ? 0 : (float)own->begin);
    person.goal_x = (float)goal.x;
    person.goal_y = (float)goal.y;
    return person;
}

// Moves a position off the links of its floor. Someone who is listed on a link's line, or just past
// it, would otherwise count as on the other floor.
Position clear_of_links(const Site *site, int32_t floor, Position position) {
    const LineList *lines = &site->layout.floors[floor].lines;
    for (size_t l = 0; l < lines->count; l++) {
        Point point = {position.x, position.y};
        if (lines->items[l].kind != LINE_LINK ||
            distance2_to_edge(lines->items[l].edge, point) > pow(1.5 * SCENARIO_SNAP, 2)) {
            continue;
        }
        Edge line =
            link_edge(site->scenario->links + line_link(site->scenario, lines->items + l), floor);
        double push =
            larger(LINK_CLEARANCE - side_of(line, point) / edge_size(line), 0) / edge_size(line);
        position.x += (float)(push * (line.ay - line.by));
        position.y += (float)(push * (line.bx - line.ax));
    }
    return position;
}
