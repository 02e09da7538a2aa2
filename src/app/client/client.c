#include "app/client/client.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/base/wall_time.h"
#include "io/results/format.h"
#include "partition/comm/job.h"

static double launched; // s, on clock_seconds()
static atomic_bool is_signalled;

static void note_signal(int number) {
    (void)number;
    is_signalled = true;
}

void client_begin(void) {
    launched = clock_seconds();
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = note_signal, .sa_flags = SA_RESTART},
              NULL);
}

double client_seconds(void) {
    return clock_seconds() - launched;
}

bool client_should_stop(const ThrongOptions *options, double needed) {
    return is_signalled ||
           wall_time_is_up(options->wall_time, launched + options->wall_time, needed);
}

bool client_speaks(void) {
    return comm_rank(comm_world()) == 0;
}

static bool has_signal(void *context) {
    (void)context;
    return is_signalled;
}

ThrongOptions client_options(ThrongOptions given, const Comm *comm) {
    given.uses_mpi = true;
    given.communicator = comm_to_fortran(comm);
    given.machine_ranks = comm_node_size(comm);
    given.machine_rank = comm_node_rank(comm);
    given.wall_time_used = client_seconds();
    given.should_stop = has_signal;
    return given;
}

void client_give_up(const char *message) {
    fprintf(stderr, "throng: %s\n", message);
    _Exit(STATUS_FAILURE);
}

bool client_accept(const ThrongError *reported, Error *error) {
    if (reported->code == THRONG_OUT_OF_MEMORY) {
        client_give_up(reported->message);
    }
    if (reported->code == THRONG_FAILURE) {
        return error_failure(error, "%s", reported->message);
    }
    return reported->code == THRONG_OK ||
           error_input(error, (SourceLine){0}, "%s", reported->message);
}

bool client_run(ThrongSimulation *sim, Outcome *outcome, Error *error) {
    bool is_sound = ASK(error, throng_run(sim, &reported));
    *outcome = (Outcome){.status = throng_status(sim)};
    const char *summary = NULL;
    if (is_sound && outcome->status.is_finished &&
        ASK(error, summary = throng_result_file(sim, SUMMARY_FILE, NULL, &reported))) {
        outcome->summary = json_loads(summary, 0, NULL);
    }
    throng_destroy(sim);
    return error->status == STATUS_OK;
}
