// The keys of route choice: `knows`, `signs` and `choice`.
#include "support.h"

#define TWO_EXITS \
    FLOOR GROUP   \
        "exits: [{name: east, line: [[10, 4], [10, 6]]}, {name: west, line: [[0, 4], [0, 6]]}]\n"

static void knows_lists_some_of_the_exits(void **state) {
    (void)state;
    const Group *group = LOAD(TWO_EXITS, "groups.fans.knows=west")->groups;
    assert_true(!group->knows_exit[0] && group->knows_exit[1]);
    assert_near(group->familiarity, 2, 0);
    assert_null(LOAD(TWO_EXITS)->groups->knows_exit);
    assert_null(LOAD(TWO_EXITS, "groups.fans.knows=[west, east]")->groups->knows_exit);
}

static void knows_is_refused_where_it_would_mean_nothing(void **state) {
    (void)state;
    REFUSED("*'knows' is empty", TWO_EXITS, "groups.fans.knows=[]");
    REFUSED("*did you mean 'west'", TWO_EXITS, "groups.fans.knows=[wset]");
    REFUSED("*know exit 'west' but may not use it", TWO_EXITS, "groups.fans.knows=[west]",
            "groups.fans.exits=[east]");
    REFUSED("*shares under 'exits'", TWO_EXITS, "groups.fans.knows=[west]",
            "groups.fans.exits={east: 50, west: 50}");
    REFUSED("*a 'goal'", TWO_EXITS, "groups.fans.knows=[west]", "groups.fans.goal=[5, 5]");
    REFUSED("*'familiarity'", TWO_EXITS, "groups.fans.familiarity=0.5");
}

static void a_sign_hangs_on_the_floor_and_names_exits(void **state) {
    (void)state;
    const Scenario *scenario = LOAD(TWO_EXITS "signs: [{point: [5, 10], exits: west}]");
    assert_at(scenario, scenario->signs->point, 5, 10);
    assert_true(!scenario->signs->shows_exit[0] && scenario->signs->shows_exit[1]);
    REFUSED("*'exits'", TWO_EXITS "signs: [{point: [5, 10]}]");
    REFUSED("*'point'", TWO_EXITS "signs: [{exits: west}]");
    REFUSED("*point*floor", TWO_EXITS "signs: [{point: [5, 12], exits: west}]");
}

static void guidance_leaves_congestion_to_the_potential(void **state) {
    (void)state;
    const Scenario *plain = LOAD(TWO_EXITS "routing: congestion\n");
    assert_true(scenario_has_choice(plain) && !scenario_replans(plain));
    const Scenario *guided =
        LOAD(TWO_EXITS "routing: congestion\nguidance: [{stroke: [[1, 1], [9, 1]]}]");
    assert_true(!scenario_has_choice(guided) && group_heeds_crowd(guided, guided->groups));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(knows_lists_some_of_the_exits),
        cmocka_unit_test(knows_is_refused_where_it_would_mean_nothing),
        cmocka_unit_test(a_sign_hangs_on_the_floor_and_names_exits),
        cmocka_unit_test(guidance_leaves_congestion_to_the_potential),
    };
    return RUN_TESTS(tests);
}
