// The simulation object, on any number of ranks.
#include "../scenario/support.h"

#include <string.h>

#include "partition/comm/comm_counts.h"
#include "partition/comm/job.h"
#include "sim/state/snapshot.h"

#define HALL                                            \
    "grid: {tile: 3}\n"                                 \
    "floors: [{walkable: {box: [0, 0, 18, 9]}}]\n"      \
    "exits: [{name: east, line: [[18, 3], [18, 5]]}]\n" \
    "groups: [{name: fans, area: {box: [1, 1, 17, 8]}, count: 120}]\n"
#define BUSY_HALL                                               \
    HALL "doors: [{line: [[15, 0], [15, 9]], max_flow: 2}]\n"   \
         "waypoints: [{name: kiosk, point: [6, 4], wait: 1}]\n" \
         "sources: [{area: {box: [1, 1, 3, 8]}, count: 30, rate: 5, route: [kiosk]}]\n"

static const SimulationOptions OPTIONS = {
    .threads = 1, .backend = BACKEND_CPU, .rebalance = REBALANCE_OFF};

static Simulation *create(const Comm *comm, const Scenario *scenario,
                          const SimulationOptions *options) {
    Error error = {0};
    Simulation *sim = simulation_create(comm, scenario, options, &error);
    assert_string_equal(error.message, "");
    return sim;
}

static void take_steps(Simulation *sim, int count) {
    for (int step = 0; step < count; step++) {
        Error error = {0};
        simulation_step(sim, &error);
        assert_string_equal(error.message, "");
    }
}

// This also destroys the simulation.
static uint64_t final_hash(Simulation *sim) {
    FinalState final;
    assert_true(simulation_finish(sim, &final, &(Error){0}));
    uint64_t hash = final.state_hash;
    final_state_free(&final);
    simulation_destroy(sim);
    return hash;
}

static uint64_t hash_after(const Scenario *scenario, int steps) {
    Simulation *sim = create(comm_world(), scenario, &OPTIONS);
    take_steps(sim, steps);
    return final_hash(sim);
}

// Rank 0 is alone in its team, and takes twice as many steps at a time as the others.
static void simulations_on_different_communicators_do_not_meet(void **state) {
    (void)state;
    const Scenario *scenario = LOAD(BUSY_HALL);
    bool is_alone = comm_rank(comm_world()) == 0;
    Comm *team = comm_split(comm_world(), is_alone);
    Simulation *on_all = create(comm_world(), scenario, &OPTIONS);
    Simulation *on_team = create(team, scenario, &OPTIONS);
    for (int turn = 0; turn < 30; turn++) {
        take_steps(on_all, 1);
        take_steps(on_team, 1 + is_alone);
    }
    uint64_t after_30 = hash_after(scenario, 30);
    uint64_t after_60 = hash_after(scenario, 60);
    assert_int_not_equal(after_30, after_60);
    assert_int_equal(final_hash(on_all), after_30);
    assert_int_equal(final_hash(on_team), is_alone ? after_60 : after_30);
    comm_free(team);
}

static void the_status_accounts_for_everyone(void **state) {
    (void)state;
    Simulation *sim = create(comm_world(), LOAD(BUSY_HALL, "time.limit=4"), &OPTIONS);
    int64_t agent_steps = 0;
    SimulationStatus status = simulation_status(sim);
    for (; !status.has_ended; status = simulation_status(sim)) {
        assert_int_equal(status.held, 30 - simulation_releases(sim)->entered);
        assert_int_equal(status.evacuated, simulation_totals(sim, false).crossings[0]);
        agent_steps += status.inside;
        take_steps(sim, 1);
    }
    assert_true(status.steps == 40 && status.evacuated > 0 && status.held > 0);
    assert_int_equal(status.agent_steps, agent_steps);
    simulation_destroy(sim);
}

static void stop_on_last_rank(void *calls, bool *requests) {
    requests[REQUEST_STOP] =
        ++*(int *)calls == 3 && comm_rank(comm_world()) == comm_size(comm_world()) - 1;
}

static void a_request_of_one_rank_reaches_all_in_the_same_step(void **state) {
    (void)state;
    int calls = 0;
    SimulationOptions options = OPTIONS;
    options.observer = (StepObserver){.context = &calls, .make_requests = stop_on_last_rank};
    Simulation *sim = create(comm_world(), LOAD(HALL), &options);
    for (int step = 1; step <= 4; step++) {
        take_steps(sim, 1);
        assert_int_equal(simulation_status(sim).requests[REQUEST_STOP], step == 3);
        assert_false(simulation_status(sim).requests[REQUEST_CHECKPOINT]);
    }
    simulation_destroy(sim);
}

// Returns the fields that have memory, beyond those that everyone has.
static FieldSet extra_fields(const Scenario *scenario) {
    Simulation *sim = create(comm_world(), scenario, &OPTIONS);
    FieldSet fields = 0;
    for (int number = 0; number < FIELD_COUNT; number++) {
        fields |= (FieldSet)(simulation_world(sim)->crowd.people.column[number] != NULL) << number;
    }
    FieldList always = field_list(0);
    for (int f = 0; f < always.count; f++) {
        fields ^= (FieldSet)1 << always.number[f];
    }
    simulation_destroy(sim);
    return fields;
}

static void a_scenario_has_only_the_fields_that_it_uses(void **state) {
    (void)state;
    const char *rigid = "model.min_girth=1";
    const FieldSet right_of_way = FIELD(precedence) | FIELD(held_time);
    assert_int_equal(extra_fields(LOAD(HALL, rigid)), 0);
    assert_int_equal(extra_fields(LOAD(HALL, rigid, "groups.fans.delay=5")), right_of_way);
    assert_int_equal(extra_fields(LOAD(HALL)), FIELD(shoulder_strain));
    assert_int_equal(extra_fields(LOAD(HALL, rigid, "groups.fans.goal=[9, 4]")),
                     FIELD(goal_x) | FIELD(goal_y) | right_of_way);
    assert_int_equal(extra_fields(LOAD(BUSY_HALL, rigid)),
                     FIELD(crossed_lines) | FIELD(wait_until) | FIELD(precedence) |
                         FIELD(held_time));
    FieldSet looking_ahead = extra_fields(LOAD(HALL, rigid, "model.name=hybrid"));
    assert_true(looking_ahead & FIELD(veer));
    assert_false(looking_ahead & (FIELD(goal_x) | FIELD(wait_until)));
}

// Nobody moves, so nobody migrates, and all that is sent is halo.
static void a_halo_carries_only_what_neighbours_read(void **state) {
    (void)state;
    Simulation *sim = create(comm_world(), LOAD(HALL, "groups.fans.delay=100"), &OPTIONS);
    int64_t before = comm_counts().bytes;
    take_steps(sim, 1);
    const Crowd *crowd = &simulation_world(sim)->crowd;
    int64_t totals[] = {comm_counts().bytes - before, crowd->count.all - crowd->count.own};
    comm_sum(comm_world(), totals, 2);
    assert_true(totals[1] > 0 || comm_size(comm_world()) == 1);
    assert_true(crowd->fields.halo_count < crowd->fields.count);
    assert_int_equal(totals[0], totals[1] * crowd->fields.halo_count * 4);
    simulation_destroy(sim);
}

static void expect_bytes(void *records, int64_t bytes, Error *error) {
    (void)error;
    LIST_RESERVE(*(TextBuffer *)records, bytes + 1);
}

static void keep_block(void *records, const void *block, size_t bytes, Error *error) {
    (void)error;
    text_add_bytes(records, block, bytes);
}

// Saves after 20 steps, changes the first letter of a name in what was saved, and restores.
static Simulation *restore_without(const Scenario *scenario, const char *name, Error *error) {
    Simulation *sim = create(comm_world(), scenario, &OPTIONS);
    take_steps(sim, 20);
    Sections sections = {0};
    TextBuffer records = {0};
    simulation_archive(sim, &sections);
    simulation_write_records(sim, (RecordSink){&records, expect_bytes, keep_block}, error);
    simulation_destroy(sim);

    Archive packed = sections_pack(&sections);
    sections_free(&sections);
    if (name) {
        char *found = memmem(packed.bytes.items, packed.bytes.count, name, strlen(name));
        assert_non_null(found);
        *found = '?';
    }
    packed.is_reading = true;
    sections = sections_unpack(&packed);
    SavedState saved = {
        &sections, &records, {.status = STATUS_BAD_INPUT, .message = "unfit"}, false};
    sim = simulation_restore(comm_world(), scenario, &OPTIONS, &saved, error);
    sections_free(&sections);
    free(packed.bytes.items);
    free(records.items);
    return sim;
}

static uint64_t hash_restored_without(const Scenario *scenario, const char *name) {
    Error error = {0};
    Simulation *sim = restore_without(scenario, name, &error);
    assert_string_equal(error.message, "");
    take_steps(sim, 20);
    return final_hash(sim);
}

// An unknown field is dropped, and a missing one starts anew. The search radius is only a hint,
// while the distance walked is part of the result.
static void fields_are_restored_by_name(void **state) {
    (void)state;
    const Scenario *scenario = LOAD(BUSY_HALL);
    uint64_t unbroken = hash_after(scenario, 40);
    assert_int_equal(hash_restored_without(scenario, NULL), unbroken);
    assert_int_equal(hash_restored_without(scenario, "search_radius"), unbroken);
    assert_int_not_equal(hash_restored_without(scenario, "distance"), unbroken);
}

static void a_state_without_a_section_that_it_needs_is_refused(void **state) {
    (void)state;
    const char *sections[] = {"fields", "site", "doors", "sources"};
    for (size_t s = 0; s < sizeof sections / sizeof *sections; s++) {
        Error error = {0};
        assert_null(restore_without(LOAD(BUSY_HALL), sections[s], &error));
        assert_string_equal(error.message, "unfit");
    }
}

int main(int argc, char **argv) {
    comm_start(&argc, &argv);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(simulations_on_different_communicators_do_not_meet),
        cmocka_unit_test(the_status_accounts_for_everyone),
        cmocka_unit_test(a_request_of_one_rank_reaches_all_in_the_same_step),
        cmocka_unit_test(a_scenario_has_only_the_fields_that_it_uses),
        cmocka_unit_test(a_halo_carries_only_what_neighbours_read),
        cmocka_unit_test(fields_are_restored_by_name),
        cmocka_unit_test(a_state_without_a_section_that_it_needs_is_refused),
    };
    int failures = RUN_TESTS(tests);
    comm_stop();
    return failures;
}
