#include <jansson.h>
#include <stdlib.h>

#include "support.h"

static void defaults_are_filled_in(void **state) {
    (void)state;
    const Scenario *s = LOAD("floors: [{walkable: {box: [0, 0, 10, 10]}}]\n" EXIT
                             "groups: [{area: {box: [1, 1, 5, 5]}, count: 20}]");
    assert_string_equal(s->name, "s");
    assert_string_equal(s->floors[0].name, "floor-1");
    assert_string_equal(s->groups[0].name, "group-1");
    assert_true(s->seed == 1 && s->step == 0.1 && s->limit == 3600 && s->fps == 2);
    assert_true(s->model.calibration == CALIBRATION_DESIGN && s->model.max_speed == 2);
    assert_true(s->tile == 8 && s->cells_per_tile == 32 && s->measure_interval == 1);
    assert_true(s->min_radius == 0.16 && s->max_radius == 0.16);
    const Group *group = &s->groups[0];
    assert_true(group->first_id == 1 && group->needs_route && group->uses_exit[0]);
    assert_true(group->profiles->speed.kind == VALUE_NORMAL && group->profiles->speed.min == 0.5);
}

static void top_speed_follows_people_and_zones(void **state) {
    (void)state;
    assert_near(LOAD(ROOM, "groups.fans.speed=1.5")->model.max_speed, 1.5, 0);
    const char *yaml = ROOM "zones: [{name: belt, area: {box: [0, 0, 2, 2]}, speed_factor: 1.5}]";
    assert_near(LOAD(yaml)->model.max_speed, 3, 0);
    assert_near(LOAD(yaml, "zones.belt.speed_factor=0.5")->model.max_speed, 2, 0);
}

static void the_grid_fits_the_people_and_the_model(void **state) {
    (void)state;
    assert_near(LOAD(ROOM, "model.range=10.5")->tile, 11, 0);
    assert_near(LOAD(ROOM, "time.step=1", "groups.fans.speed=9")->tile, 19, 0);
    assert_int_equal(LOAD(ROOM, "groups.fans.radius=0.1")->cells_per_tile, 50);
    assert_int_equal(LOAD(ROOM, "grid={tile: 2, cell: 1}", "groups.fans.radius=0.7",
                          "groups.fans.count=1", "model.range=2")
                         ->cells_per_tile,
                     4);
    const Scenario *fine = LOAD(ROOM, "grid.cell=0.05");
    assert_true(fine->tile == 6 && fine->cells_per_tile == 120);
    REFUSED("s.yaml:4: *too small for model.range*at least 5", ROOM "grid: {tile: 4}",
            "model.range=5");
    REFUSED("s.yaml:4: *thin wall*at most 0.256", ROOM "grid: {cell: 0.3}");
    REFUSED("s.yaml:4: *256 cells*at most 32", ROOM "grid: {tile: 64}");
    REFUSED("s.yaml:4: *lower model.range", ROOM "model: {range: 40}");
    REFUSED("s.yaml:4: *at least one time step", ROOM "measure: {interval: 0.05}");
}

static void what_is_not_built_says_so(void **state) {
    (void)state;
    REFUSED("s.yaml:4: *belongs under 'rvo'", ROOM "model: {name: rvo, samples: 3}");
    REFUSED("s.yaml:4: *did you mean 'laboratory'?", ROOM "model: {calibration: labratory}");
    REFUSED("s.yaml:5: *not available in this version", ROOM "sources: []\nversion: 2");
    REFUSED("s.yaml:4: *did you mean 'orca'?", ROOM "model: ORCA");
}

static void no_key_is_ignored(void **state) {
    (void)state;
    REFUSED("s.yaml:4: unknown key 'sede'*did you mean 'seed'?", ROOM "sede: 3");
    REFUSED("s.yaml:4: unknown key 'neighbors'*'neighbours'", ROOM "model: {neighbors: 3}");
    REFUSED("s.yaml:4: unknown key 'step'*belongs under 'time'", ROOM "step: 0.05");
    REFUSED("s.yaml:6: unknown key 'seed'*at the top level", ROOM "time:\n  step: 0.1\n  seed: 2");
    REFUSED("s.yaml:5: the key 'seed' is repeated (first on line 4)", ROOM "seed: 1\nseed: 2");
    REFUSED("s.yaml:4: unknown key '5'*decimal point", ROOM "time: {step: 0,5}");
    REFUSED("s.yaml:4: *space after the colon", ROOM "time: {limit=5}");
    REFUSED("s.yaml:4: a second YAML document", ROOM "---\nseed: 2");
}

static void values_of_the_wrong_kind_are_refused(void **state) {
    (void)state;
    REFUSED("s.yaml:4: *finite number, not '.nan'", ROOM "time: {step: .nan}");
    REFUSED("s.yaml:4: *finite number, not '1e999'", ROOM "time: {limit: 1e999}");
    REFUSED("s.yaml:4: *without commas or a unit", ROOM "time: {limit: 10 min}");
    REFUSED("s.yaml:4: *from 0.001 to 1 s", ROOM "time: {step: 0}");
    REFUSED("s.yaml:4: *whole number", ROOM "model: {neighbours: 2.5}");
    REFUSED("s.yaml:4: 'time' must be a map", ROOM "time: 60");
    REFUSED("s.yaml:4: 'zones' must be a list", ROOM "zones: {name: a}");
    REFUSED("s.yaml:4: 'seed' must be", ROOM "seed: -1");
    REFUSED("s.yaml:4: 'seed' must be", ROOM "seed:");
    REFUSED("s.yaml:5: *spaces, not tabs", ROOM "time:\n\tstep: 1");
    REFUSED("s.yaml:1: a scenario is a YAML map", "");
    assert_true(LOAD(ROOM "seed: 9007199254740993")->seed == 9007199254740993U);
}

static void names_differ(void **state) {
    (void)state;
    REFUSED("s.yaml:5: exit 'a': another exit has this name (line 4)", FLOOR GROUP
            "exits:\n- {name: a, line: [[0, 1], [0, 2]]}\n- {name: a, line: [[0, 3], [0, 4]]}");
    REFUSED("--set groups.fans.exits=[est]: *did you mean 'east'?", ROOM,
            "groups.fans.exits=[est]");
}

static void aliases_are_copies(void **state) {
    (void)state;
    const Scenario *s = LOAD(
        FLOOR EXIT "groups:\n"
                   "- &a {name: a, area: {box: [1, 1, 5, 5]}, count: 3, speed: {uniform: [1, 2]}}\n"
                   "- {<<: *a, name: b}",
        "groups.a.speed.max=1.5");
    assert_true(s->groups[0].profiles->speed.max == 1.5 && s->groups[1].profiles->speed.max == 2);
    assert_true(s->people == 6 && s->groups[1].first_id == 4);
}

static void bombs_are_refused(void **state) {
    (void)state;
    REFUSED("s.yaml:6: aliases expand",
            "a: &a [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\nb: &b [*a, *a, *a, *a, *a, *a, *a, *a, *a, *a]\n"
            "c: &c [*b, *b, *b, *b, *b, *b, *b, *b, *b, *b]\nd: &d [*c, *c, *c, *c, *c, *c, *c, "
            "*c, *c, *c]\n"
            "e: &e [*d, *d, *d, *d, *d, *d, *d, *d, *d, *d]\nf: &f [*e, *e, *e, *e, *e, *e, *e, "
            "*e, *e, *e]\n");
    REFUSED("s.yaml:1: the alias", "a: &a [*a]");
    static char deep[100000];
    for (size_t i = 0; i + 1 < sizeof deep; i++) {
        deep[i] = '[';
    }
    REFUSED("s.yaml:1: *nested more than 32 deep", deep);
}

static void settings_edit_the_file(void **state) {
    (void)state;
    const Scenario *s = LOAD(ROOM "model: orca", "model.range=4", "seed=3", "seed=5",
                             "output.fps=0", "groups.fans.count=7");
    assert_true(s->model.range == 4 && s->seed == 5 && s->fps == 0 && s->people == 7);
    REFUSED("s.yaml:4: *'nobody'", ROOM "model: nobody", "model.range=4");
    assert_non_null(LOAD(ROOM "model: nobody", "model.name=orca"));
    assert_int_equal(LOAD(ROOM, "groups.fans.density=2")->people, 32);
    assert_int_equal(LOAD(ROOM, "groups.fans.density=2", "groups.fans.count=9")->people, 9);
    assert_int_equal(LOAD(ROOM, "groups.fans.positions=[[1, 1]]")->people, 1);
    assert_true(LOAD(ROOM, "exits.east.area={box: [8, 8, 9, 9]}")->exits[0].is_area);
    assert_int_equal(LOAD(ROOM, "groups.fans.name=a.b", "groups.a.b.count=2")->people, 2);
    assert_string_equal(LOAD(ROOM, "groups.fans={positions: [[1, 1]]}")->groups[0].name, "fans");
    assert_int_equal(LOAD(FLOOR EXIT "groups: [{area: {box: [1, 1, 5, 5]}, density: 1}]",
                          "groups.group-1.count=3")
                         ->people,
                     3);
}

static void bad_settings_are_named(void **state) {
    (void)state;
    REFUSED("--set seed: write KEY=VALUE", ROOM, "seed");
    REFUSED("--set seed=: there is no value", ROOM, "seed=");
    REFUSED("--set time..step=1: *empty part", ROOM, "time..step=1");
    REFUSED("--set time.stp=1: unknown key*'step'", ROOM, "time.stp=1");
    REFUSED("--set time.step=[1: not valid YAML", ROOM, "time.step=[1");
    REFUSED("--set groups.fan.count=1: *did you mean 'fans'?", ROOM, "groups.fan.count=1");
    REFUSED("--set zones.a.speed_factor=1: there is no zone named 'a'", ROOM,
            "zones.a.speed_factor=1");
    REFUSED("--set groups.fans.count=x: group 'fans': *number", ROOM, "groups.fans.count=x");
}

static void the_echo_loads_as_the_same_scenario(void **state) {
    (void)state;
    write_text("pillar.wkt", "POLYGON ((7 7, 8 7, 8 8, 7 7))");
    write_text("p.csv", "x,y,radius,speed\n11,1,0.13,2.7\n");
    const Scenario *s = LOAD(
        "name: 007\nmodel: {calibration: none}\n"
        "floors:\n- {name: 1, walkable: {box: [0, 0, 10, 10]}, obstacles: [pillar.wkt]}\n"
        "- {name: 2.0, elevation: 3, walkable: [[10, 0], [14, 0], [14, 2], [10, 2]]}\n"
        "links: [{between: [2.0, 1], line: [[10, 0], [10, 5]]}]\n"
        "zones: [{floor: 1, area: {box: [0, 0, 2, 2]}, speed_factor: 0.5}]\n"
        "exits: [{floor: 1, line: [[0, 1], [0, 2]]}, {floor: 1, area: {box: [0, 9, 1, 10]}}]\n"
        "groups:\n- {floor: 2.0, positions: p.csv, exits: exit-2, delay: {lognormal: [9, 3]}}\n"
        "- {floor: 1, area: {box: [1, 1, 5, 5]}, density: 1.1, radius: {uniform: [0.15, 0.2]}}\n"
        "measure: {lines: [{floor: 1, line: [[5, 0], [5, 10]]}]}");
    Scenario first = *s;
    json_t *echo = json_incref(s->echo);
    const json_t *group = json_array_get(json_object_get(echo, "groups"), 0);
    assert_string_equal(json_string_value(json_object_get(group, "positions")), "p.csv");
    assert_near(json_number_value(json_object_get(group, "goal_radius")), 0.5, 0);
    char *text = json_dumps(echo, 0);
    s = LOAD(text);
    assert_true(json_equal(echo, s->echo));
    assert_true(s->people == first.people && s->cells_per_tile == first.cells_per_tile);
    assert_true(s->model.max_speed == first.model.max_speed && !s->groups[0].uses_exit[0]);
    assert_string_equal(s->name, "007");
    free(text);
    json_decref(echo);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(defaults_are_filled_in),
        cmocka_unit_test(top_speed_follows_people_and_zones),
        cmocka_unit_test(the_grid_fits_the_people_and_the_model),
        cmocka_unit_test(what_is_not_built_says_so),
        cmocka_unit_test(no_key_is_ignored),
        cmocka_unit_test(values_of_the_wrong_kind_are_refused),
        cmocka_unit_test(names_differ),
        cmocka_unit_test(aliases_are_copies),
        cmocka_unit_test(bombs_are_refused),
        cmocka_unit_test(settings_edit_the_file),
        cmocka_unit_test(bad_settings_are_named),
        cmocka_unit_test(the_echo_loads_as_the_same_scenario),
    };
    return RUN_TESTS(tests);
}
