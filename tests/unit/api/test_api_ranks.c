// The library on the communicators of a program that has started MPI itself.
#include <mpi.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

static int world_rank(void) {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

static ThrongOptions on(MPI_Comm ranks) {
    ThrongOptions options = with_threads(1);
    options.uses_mpi = true;
    options.communicator = MPI_Comm_c2f(ranks);
    return options;
}

static void two_communicators_run_side_by_side_to_the_same_bits(void **state) {
    (void)state;
    MPI_Comm team = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, world_rank() == 0, 0, &team);
    ThrongOptions on_team = on(team), on_all = on(MPI_COMM_WORLD), alone = with_threads(1);
    ThrongSimulation *of_all = NULL, *of_team = NULL;
    EXPECT(of_all = throng_create(&HALL, &on_all, &error));
    EXPECT(of_team = throng_create(&HALL, &on_team, &error));
    MPI_Comm_free(&team);
    EXPECT(use_in_every_way(of_team, &error));
    EXPECT(use_in_every_way(of_all, &error));
    assert_int_equal(throng_status(of_all).state_hash, hash_of_every_way(&alone));
    assert_int_equal(throng_status(of_team).state_hash, throng_status(of_all).state_hash);
    assert_string_equal(throng_result_file(of_team, "people.csv", NULL, NULL),
                        throng_result_file(of_all, "people.csv", NULL, NULL));
    throng_destroy(of_team);
    throng_destroy(of_all);
}

static void on_termination(int number, siginfo_t *about, void *context) {
    (void)number, (void)about, (void)context;
}

// METIS would reset the handler's flags and the seed.
static void the_callers_messages_handlers_and_random_numbers_are_untouched(void **state) {
    (void)state;
    int received = 0, sent = 42;
    MPI_Request request;
    MPI_Irecv(&received, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &request);
    struct sigaction action = {.sa_sigaction = on_termination, .sa_flags = SA_SIGINFO}, usual;
    sigaction(SIGTERM, &action, &usual);
    srandom(7);
    long expected = random();
    srandom(7);
    ThrongOptions options = on(MPI_COMM_WORLD);
    hash_of_every_way(&options);
    sigaction(SIGTERM, &usual, &action);
    MPI_Send(&sent, 1, MPI_INT, world_rank(), 0, MPI_COMM_WORLD);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    assert_int_equal(received, sent);
    assert_true(action.sa_flags & SA_SIGINFO);
    assert_int_equal(random(), expected);
}

static void what_goes_wrong_on_one_rank_is_an_error_on_all(void **state) {
    (void)state;
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    bool is_last = world_rank() == ranks - 1;
    ThrongOptions options = on(MPI_COMM_WORLD), nowhere = on(MPI_COMM_NULL);
    ThrongScenario missing = {.path = "missing.yaml"};
    EXPECT_ERROR(THRONG_BAD_INPUT, "cannot read",
                 throng_create(is_last ? &missing : &HALL, &options, &error));
    EXPECT_ERROR(THRONG_BAD_INPUT, "is null", throng_create(&HALL, &nowhere, &error));
    ThrongSimulation *sim = throng_create(&HALL, &options, NULL);
    if (ranks > 1) {
        EXPECT_ERROR(THRONG_BAD_INPUT, "different changes",
                     throng_shut(sim, THRONG_EXIT, is_last ? "east" : "west", &error));
    }
    ThrongPeople *own = throng_people(sim, THRONG_THIS_RANK, NULL);
    long people = (long)throng_people_count(own);
    MPI_Allreduce(MPI_IN_PLACE, &people, 1, MPI_LONG, MPI_SUM, MPI_COMM_WORLD);
    assert_int_equal(people, 60);
    throng_people_free(own);
    throng_destroy(sim);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_communicators_run_side_by_side_to_the_same_bits),
        cmocka_unit_test(the_callers_messages_handlers_and_random_numbers_are_untouched),
        cmocka_unit_test(what_goes_wrong_on_one_rank_is_an_error_on_all),
    };
    int provided = 0;
    setenv("CMOCKA_TEST_ABORT", "1", 0); // or the other ranks would wait for one that has failed
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failed;
}
