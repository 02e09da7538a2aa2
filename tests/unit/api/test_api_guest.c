// The library in someone else's process, which never starts MPI.
#include <dirent.h>
#include <fenv.h>
#include <math.h>
#include <mpi.h>
#include <omp.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "support.h"

typedef struct {
    char environment[1 << 16];
    void (*handlers[NSIG])(int);
    int threads, rounding, traps, descriptors, has_mpi;
} Surroundings;

static int count_descriptors(void) {
    DIR *folder = opendir("/proc/self/fd");
    int count = 0;
    while (folder && readdir(folder)) {
        count++;
    }
    if (folder) {
        closedir(folder);
    }
    return count;
}

static void look_around(Surroundings *seen) {
    memset(seen, 0, sizeof *seen);
    for (char **variable = environ; *variable; variable++) {
        strncat(seen->environment, *variable,
                sizeof seen->environment - strlen(seen->environment) - 1);
    }
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action = {0};
        sigaction(number, NULL, &action);
        seen->handlers[number] = action.sa_handler;
    }
    seen->threads = omp_get_max_threads();
    seen->rounding = fegetround();
    seen->traps = fegetexcept();
    seen->descriptors = count_descriptors();
    MPI_Initialized(&seen->has_mpi);
}

static void the_process_is_left_as_it_was_and_does_not_affect_the_result(void **state) {
    (void)state;
    ThrongOptions options = with_threads(1);
    static Surroundings before, after;
    fenv_t usual;
    fegetenv(&usual);
    omp_set_num_threads(5);
    fesetround(FE_UPWARD);
    feenableexcept(FE_DIVBYZERO | FE_INVALID);
    look_around(&before);
    uint64_t hash = hash_of_every_way(&options);
    look_around(&after);
    fesetenv(&usual);
    assert_memory_equal(&before, &after, sizeof before);
    assert_false(after.has_mpi);
    assert_int_equal(hash, hash_of_every_way(&options));
}

static void *hash_on_a_thread(void *hash) {
    ThrongOptions options = with_threads(2);
    *(uint64_t *)hash = hash_of_every_way(&options);
    return NULL;
}

static void threads_run_simulations_of_their_own_at_once(void **state) {
    (void)state;
    uint64_t hashes[3];
    pthread_t threads[3];
    for (int t = 0; t < 3; t++) {
        pthread_create(threads + t, NULL, hash_on_a_thread, hashes + t);
    }
    uint64_t alone = hash_of_every_way(NULL);
    for (int t = 0; t < 3; t++) {
        pthread_join(threads[t], NULL);
        assert_int_equal(hashes[t], alone);
    }
}

// Under the sanitizers, a leak of one byte fails this too.
static void a_thousand_cycles_leave_no_file_open(void **state) {
    (void)state;
    ThrongOptions options = with_threads(1);
    int descriptors = count_descriptors();
    for (int cycle = 0; cycle < 1000; cycle++) {
        ThrongSimulation *sim = NULL;
        EXPECT(sim = throng_create(&CLOSET, &options, &error));
        EXPECT(cycle % 10 ? throng_step(sim, 1, &error) : throng_run(sim, &error));
        throng_destroy(sim);
    }
    assert_int_equal(count_descriptors(), descriptors);
}

// Each goal is a further variant of the group, so the refusals come at every size of their array.
static void a_refused_goal_leaves_room_for_the_next(void **state) {
    (void)state;
    ThrongScenario islands = {
        .text = "floors: [{walkable: [{box: [0, 0, 8, 3]}, {box: [10, 0, 13, 3]}]}]\n"
                "exits: [{line: [[8, 1], [8, 2]]}]\n"
                "groups: [{positions: [[6, 1]]}]\n"};
    ThrongSimulation *sim = NULL;
    EXPECT(sim = throng_create(&islands, NULL, &error));
    int32_t id = 1;
    for (int goal = 0; goal < 5; goal++) {
        ThrongDestination cut_off = {.goal = &(ThrongPoint){12, 1}};
        ThrongDestination near = {.goal = &(ThrongPoint){1 + 0.5 * goal, 2}};
        EXPECT_ERROR(THRONG_BAD_INPUT, "route", throng_send(sim, &id, 1, &cut_off, &error));
        EXPECT(throng_send(sim, &id, 1, &near, &error));
    }
    EXPECT(throng_run(sim, &error));
    assert_int_equal(throng_status(sim).evacuated, 1);
    throng_destroy(sim);
}

static void null_and_nonsense_are_errors(void **state) {
    (void)state;
    ThrongOptions options = with_threads(-1);
    EXPECT_ERROR(THRONG_BAD_INPUT, "'threads'", throng_create(&CLOSET, &options, &error));
    options = (ThrongOptions){.uses_mpi = true};
    EXPECT_ERROR(THRONG_BAD_INPUT, "MPI_Init", throng_create(&CLOSET, &options, &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "is NULL", throng_create(NULL, NULL, &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "a path or a text",
                 throng_create(&(ThrongScenario){0}, NULL, &error));
    EXPECT_ERROR(THRONG_BAD_INPUT,
                 "scenario:1: ", throng_create(&(ThrongScenario){.text = ""}, NULL, &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "'output'", throng_resume(NULL, NULL, &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "is NULL", throng_step(NULL, 1, &error));
    assert_false(throng_run(NULL, NULL));
    assert_null(throng_name(NULL, THRONG_EXIT, 0));
    throng_destroy(NULL);

    ThrongSimulation *sim = throng_create(&CLOSET, NULL, NULL);
    EXPECT_ERROR(THRONG_BAD_INPUT, "needs a name", throng_shut(sim, THRONG_EXIT, NULL, &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "UTF-8", throng_shut(sim, THRONG_EXIT, "\xff", &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "name one", throng_shut(sim, (ThrongKind)99, "out", &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "did you mean 'out'",
                 throng_open(sim, THRONG_EXIT, "outt", &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "max_flow", throng_cap(sim, THRONG_EXIT, "out", NAN, &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "positions", throng_add_people(sim, NULL, &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "positions",
                 throng_add_people(sim, &(ThrongEntry){.count = 3}, &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "'ids'", throng_set_speeds(sim, NULL, NULL, 2, &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "either", throng_send(sim, NULL, 0, NULL, &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "'guidance'", throng_set_guidance(sim, NULL, &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "is NULL", throng_restore(sim, NULL, &error));
    EXPECT_ERROR(THRONG_WRONG_STATE, "not been finished",
                 throng_result_file(sim, "people.csv", NULL, &error));
    ThrongPeople *people = throng_people(sim, THRONG_ALL_RANKS, NULL);
    EXPECT(throng_run(sim, &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "no such file",
                 throng_result_file(sim, "changes.jsonl", NULL, &error));
    throng_destroy(sim);

    double y[2] = {0};
    assert_false(throng_people_read(people, THRONG_PEOPLE_Y, y, sizeof *y));
    assert_false(throng_people_read(people, (ThrongColumn)99, y, sizeof y));
    assert_true(throng_people_read(people, THRONG_PEOPLE_Y, y, sizeof y));
    assert_true(y[0] == 0.5 && y[1] == 1.5);
    throng_people_free(people);
}

typedef struct {
    ThrongSimulation *sim;
    ThrongError error;
} Intruder;

static bool call_from_within(void *context) {
    Intruder *intruder = context;
    return !throng_step(intruder->sim, 1, &intruder->error);
}

static void a_callback_can_stop_a_run_but_not_call_into_it(void **state) {
    (void)state;
    Intruder intruder = {0};
    ThrongOptions options = with_threads(1);
    options.should_stop = call_from_within;
    options.context = &intruder;
    intruder.sim = throng_create(&CLOSET, &options, NULL);
    EXPECT(throng_run(intruder.sim, &error));
    ThrongStatus status = throng_status(intruder.sim);
    assert_true(status.is_stopped && !status.is_finished && status.steps == 1);
    assert_int_equal(intruder.error.code, THRONG_WRONG_STATE);
    throng_destroy(intruder.sim);
}

static void the_header_has_the_librarys_version(void **state) {
    (void)state;
    char version[32];
    snprintf(version, sizeof version, "%d.%d.%d", THRONG_VERSION_MAJOR, THRONG_VERSION_MINOR,
             THRONG_VERSION_PATCH);
    assert_string_equal(throng_version(), version);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_process_is_left_as_it_was_and_does_not_affect_the_result),
        cmocka_unit_test(threads_run_simulations_of_their_own_at_once),
        cmocka_unit_test(a_thousand_cycles_leave_no_file_open),
        cmocka_unit_test(a_refused_goal_leaves_room_for_the_next),
        cmocka_unit_test(null_and_nonsense_are_errors),
        cmocka_unit_test(a_callback_can_stop_a_run_but_not_call_into_it),
        cmocka_unit_test(the_header_has_the_librarys_version),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
