#include "site/agent_classes.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "scenario/catalogue.h"

static int exit_choices(const Group *group) {
    return group->exit_shares ? group->exit_share_count : 1;
}

static AgentClass class_for(const Scenario *scenario, int32_t number, int32_t profile_number,
                            int leg) {
    const Group *group = scenario->groups + number;
    const Profile *profile = group->profiles + profile_number;
    bool reciprocates = !group_model(scenario, group)->is_unyielding;
    const Pace *pace = scenario->paces + group->model;
    return (AgentClass){.group = number,
                        .profile = profile_number,
                        .waypoint = leg < group->route_length ? group->route[leg] : -1,
                        .field = -1,
                        .floor = group->floor,
                        .goal_radius = (float)group->goal_radius,
                        .model = (int32_t)group->model,
                        .avoids = reciprocates ? 0.5F : 1,
                        .takes_roadmap = group->roadmap,
                        .claim = (float)group->claim,
                        .stair_factor = {(float)profile->stair_up, (float)profile->stair_down},
                        .enters_walking = group->is_source,
                        .following = pace_following(pace, group->urgency, profile->spacing)};
}

// On the way to a waypoint, no exit is used.
static void assign_exits(ClassTable *table, int number) {
    const Group *group = table->scenario->groups + number;
    for (int profile = 0; profile < group->profile_count; profile++) {
        for (int share = 0; share < exit_choices(group); share++) {
            bool *uses = class_table_exits(table, class_table_find(table, number, profile, share) +
                                                      group->route_length);
            for (int exit = 0; exit < table->scenario->exit_count; exit++) {
                uses[exit] = group->exit_shares ? group->exit_shares[share].index == exit
                                                : group->uses_exit[exit];
            }
        }
    }
}

static size_t table_bytes(const ClassTable *table) {
    return table->classes.count * table->scenario->exit_count * sizeof(bool);
}

static void open_other_exits(ClassTable *table, const Scenario *scenario, double time) {
    for (size_t agent_class = 0; agent_class < table->classes.count; agent_class++) {
        bool *uses = class_table_exits(table, agent_class);
        int own = 0;
        int lost = 0;
        for (int exit = 0; exit < scenario->exit_count; exit++) {
            const TimeInterval *interval = shut_interval(&scenario->exits[exit].control, time);
            own += uses[exit];
            lost += uses[exit] && interval && isinf(interval->until);
        }
        for (int exit = 0; exit < scenario->exit_count && own > 0 && lost == own; exit++) {
            uses[exit] = true;
        }
    }
}

void class_table_create(ClassTable *table, const Scenario *scenario) {
    *table = (ClassTable){.scenario = scenario,
                          .first_class = NEW(int32_t, scenario_all_groups(scenario))};
    for (int g = 0; g < scenario_all_groups(scenario); g++) {
        const Group *group = scenario->groups + g;
        int legs = group->route_length + 1;
        table->first_class[g] = (int32_t)table->classes.count;
        for (int profile = 0; profile < group->profile_count; profile++) {
            for (int r = 0; r < exit_choices(group) * legs; r++) {
                LIST_PUSH(table->classes, class_for(scenario, g, profile, r % legs));
            }
        }
    }
    table->uses_exit = NEW(bool, table->classes.count * scenario->exit_count);
    for (int g = 0; g < scenario_all_groups(scenario); g++) {
        assign_exits(table, g);
    }
    open_other_exits(table, scenario->as_loaded, 0);
    table->first_exits = memory_copy(table->uses_exit, table_bytes(table), 1);
}

void class_table_free(ClassTable *table) {
    free(table->classes.items);
    free(table->first_class);
    free(table->uses_exit);
    free(table->first_exits);
}

int32_t class_table_find(const ClassTable *table, int group, int profile, int exit_share) {
    assert(group >= 0 && group < scenario_all_groups(table->scenario));
    const Group *own = table->scenario->groups + group;
    return table->first_class[group] +
           (profile * exit_choices(own) + exit_share) * (own->route_length + 1);
}

void class_table_open_other_exits(ClassTable *table, double time) {
    memcpy(table->uses_exit, table->first_exits, table_bytes(table));
    open_other_exits(table, table->scenario, time);
}
