#include "partition/balance/metis_call.h"

#include <fcntl.h>
#include <metis.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "core/base/memory.h"

// METIS prints its warnings to standard output, seeds rand(), and traps two signals, whose handlers
// it puts back without their flags.
typedef struct {
    int output;
    struct sigaction on_abort, on_termination;
    char *random_state;
    char own_random_state[128];
} ProcessState;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static void set_aside(ProcessState *state) {
    pthread_mutex_lock(&lock);
    fflush(stdout);
    state->output = dup(STDOUT_FILENO);
    int sink = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (sink >= 0) {
        dup2(sink, STDOUT_FILENO);
        close(sink);
    }
    sigaction(SIGABRT, NULL, &state->on_abort);
    sigaction(SIGTERM, NULL, &state->on_termination);
    state->random_state = initstate(1, state->own_random_state, sizeof state->own_random_state);
}

static void put_back(const ProcessState *state) {
    setstate(state->random_state);
    sigaction(SIGABRT, &state->on_abort, NULL);
    sigaction(SIGTERM, &state->on_termination, NULL);
    fflush(stdout);
    if (state->output >= 0) {
        dup2(state->output, STDOUT_FILENO);
        close(state->output);
    }
    pthread_mutex_unlock(&lock);
}

static idx_t *as_indices(const int32_t *numbers, size_t count) {
    idx_t *indices = NEW(idx_t, count);
    for (size_t i = 0; i < count; i++) {
        indices[i] = numbers[i];
    }
    return indices;
}

bool partition_by_metis(const TileGraph *graph, MetisWeights input, int32_t ranks, int32_t *owner,
                        Error *error) {
    idx_t options[METIS_NOPTIONS];
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_SEED] = 1;
    options[METIS_OPTION_NCUTS] = input.tries;
    idx_t count = graph->count, constraints = input.constraints, parts = ranks, cut = 0;
    idx_t *start = as_indices(graph->start, graph->count + 1UL);
    idx_t *adjacent = as_indices(graph->adjacent, graph->start[graph->count]);
    idx_t *weights = as_indices(input.weights, (size_t)graph->count * input.constraints);
    idx_t *part = NEW(idx_t, graph->count);
    ProcessState state;
    set_aside(&state);
    int status = METIS_PartGraphKway(&count, &constraints, start, adjacent, weights, NULL, NULL,
                                     &parts, NULL, NULL, options, &cut, part);
    put_back(&state);
    for (int32_t tile = 0; tile < graph->count; tile++) {
        owner[tile] = (int32_t)part[tile];
    }
    free(start);
    free(adjacent);
    free(weights);
    free(part);
    return status == METIS_OK ||
           error_failure(error, "METIS could not split %d tiles among %d ranks (its status %d)",
                         graph->count, ranks, status);
}
