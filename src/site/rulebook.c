#include "site/rulebook.h"

#include <math.h>

static int exit_choices(const Group *group) {
    return group->exit_shares ? group->exit_share_count : 1;
}

static Rule rule_for(const Scenario *scenario, int32_t number, int32_t profile_number, int leg) {
    const Group *group = scenario->groups + number;
    const Profile *profile = group->profiles + profile_number;
    bool reciprocates =
        group->model != MODEL_CONTINUUM && group->model != MODEL_CONTINUUM_LOOKAHEAD;
    return (Rule){.group = number,
                  .profile = profile_number,
                  .halt = leg < group->route_length ? group->route[leg] : -1,
                  .field = -1,
                  .floor = group->floor,
                  .goal_radius = (float)group->goal_radius,
                  .model = (int32_t)group->model,
                  .avoids = reciprocates ? 0.5F : 1,
                  .takes_roadmap = group->takes_roadmap,
                  .claim = (float)group->claim,
                  .stair_factor = {(float)profile->stair_up, (float)profile->stair_down},
                  .enters_walking = group->is_source};
}

// On the way to a waypoint, no exit is used.
static void assign_exits(Rulebook *book, int number) {
    const Group *group = book->scenario->groups + number;
    for (int profile = 0; profile < group->profile_count; profile++) {
        for (int share = 0; share < exit_choices(group); share++) {
            bool *uses = rulebook_exits(book, rulebook_find(book, number, profile, share) +
                                                  group->route_length);
            for (int exit = 0; exit < book->scenario->exit_count; exit++) {
                uses[exit] = group->exit_shares ? group->exit_shares[share].index == exit
                                                : group->uses_exit[exit];
            }
        }
    }
}

void rulebook_create(Rulebook *book, const Scenario *scenario) {
    *book = (Rulebook){.scenario = scenario, .first_rule = NEW(int32_t, scenario->group_count)};
    for (int g = 0; g < scenario->group_count; g++) {
        const Group *group = scenario->groups + g;
        int legs = group->route_length + 1;
        book->first_rule[g] = (int32_t)book->rules.count;
        for (int profile = 0; profile < group->profile_count; profile++) {
            for (int r = 0; r < exit_choices(group) * legs; r++) {
                LIST_PUSH(book->rules, rule_for(scenario, g, profile, r % legs));
            }
        }
    }
    book->uses_exit = NEW(bool, book->rules.count * scenario->exit_count);
    for (int g = 0; g < scenario->group_count; g++) {
        assign_exits(book, g);
    }
}

void rulebook_free(Rulebook *book) {
    free(book->rules.items);
    free(book->first_rule);
    free(book->uses_exit);
}

int32_t rulebook_find(const Rulebook *book, int group, int profile, int exit_share) {
    const Group *own = book->scenario->groups + group;
    return book->first_rule[group] +
           (profile * exit_choices(own) + exit_share) * (own->route_length + 1);
}

void rulebook_lift_exits(Rulebook *book, double time) {
    const Scenario *scenario = book->scenario;
    for (size_t rule = 0; rule < book->rules.count; rule++) {
        bool *uses = rulebook_exits(book, rule);
        int own = 0;
        int lost = 0;
        for (int exit = 0; exit < scenario->exit_count; exit++) {
            const Spell *spell = shut_spell(&scenario->exits[exit].control, time);
            own += uses[exit];
            lost += uses[exit] && spell && isinf(spell->until);
        }
        for (int exit = 0; exit < scenario->exit_count && own > 0 && lost == own; exit++) {
            uses[exit] = true;
        }
    }
}
