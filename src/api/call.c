#include "api/call.h"

#include <omp.h>
#include <string.h>

#include "api/run.h"
#include "core/base/clock.h"
#include "io/results/hdf5_lock.h"

static_assert(sizeof((ThrongError){0}.message) == ERROR_MESSAGE_SIZE, "a message is copied whole");

static bool check_condition(const ThrongSimulation *sim, int conditions, Error *error) {
    static const char *const REFUSALS[] = {
        [IS_LIVE] = "the run has not been finished yet",
        [IS_FINISHED] = "the run has been finished; restore a saved state, or start another",
        [HAS_FAILED] = "the run has failed; restore a saved state, or start another",
        [HAS_RUN_OUT_OF_MEMORY] = "the run has run out of memory, and can only be destroyed"};
    if (!(conditions & 1 << sim->condition)) {
        return error_wrong_state(error, REFUSALS[sim->condition]);
    }
    return !sim->comm || comm_is_usable(sim->comm) ||
           error_wrong_state(error, "MPI has been finalised");
}

static void leave_out_callers_time(ThrongSimulation *sim) {
    double away = clock_seconds() - sim->left_at;
    sim->started += away;
    sim->stepping_since += away;
    sim->trigger.step_ended += away;
}

bool call_begin(Call *call, ThrongSimulation *sim, int conditions) {
    *call = (Call){0};
    if (!require_argument(sim, "the simulation", &call->error)) {
        return false;
    }
    if (atomic_exchange(&sim->is_busy, true)) {
        return error_wrong_state(&call->error, "the simulation is in the middle of another call");
    }
    if (!check_condition(sim, conditions, &call->error)) {
        sim->is_busy = false;
        return false;
    }
    call->sim = sim;
    call->guard.owner = &sim->memory;
    call->locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    call->callers_locale = uselocale(call->locale);
    fegetenv(&call->callers_modes);
    fesetenv(FE_DFL_ENV);
    call->callers_threads = omp_get_max_threads();
    if (sim->options.threads > 0) {
        omp_set_num_threads(sim->options.threads);
    }
    call->traffic_before = comm_counts();
    leave_out_callers_time(sim);
    return true;
}

// Nothing that the simulation points to can be trusted now. Other ranks may still be sending into
// its buffers, so only a rank that is alone gives them back.
static void abandon(ThrongSimulation *sim) {
    hdf5_leave_all();
    sim->condition = HAS_RUN_OUT_OF_MEMORY;
    run_release_directory(sim);
    if (sim->origin.file) {
        fclose(sim->origin.file);
    }
    if (!sim->comm || comm_size(sim->comm) == 1) {
        memory_owner_free_all(&sim->memory);
    }
}

static void count_traffic(CommCounts *sum, CommCounts before) {
    CommCounts now = comm_counts();
    sum->messages += now.messages - before.messages;
    sum->bytes += now.bytes - before.bytes;
    sum->collectives += now.collectives - before.collectives;
    sum->collective_bytes += now.collective_bytes - before.collective_bytes;
}

static void leave(Call *call) {
    ThrongSimulation *sim = call->sim;
    if (memory_guard_has_failed(&call->guard, &call->error)) {
        abandon(sim);
    } else if (call->error.status == STATUS_FAILURE && sim->condition == IS_LIVE) {
        sim->condition = HAS_FAILED;
    } else if (sim->run.steered.sim) {
        run_update_status(sim);
    }
    count_traffic(&sim->traffic, call->traffic_before);
    sim->left_at = clock_seconds();
    omp_set_num_threads(call->callers_threads);
    fesetenv(&call->callers_modes);
    uselocale(call->callers_locale);
    if (call->locale) {
        freelocale(call->locale);
    }
    sim->is_busy = false;
}

static ThrongErrorCode code_of(const Call *call) {
    switch (call->error.status) {
    case STATUS_OK:
        return THRONG_OK;
    case STATUS_BAD_INPUT:
        return THRONG_BAD_INPUT;
    case STATUS_WRONG_STATE:
        return THRONG_WRONG_STATE;
    default:
        return call->guard.lost_bytes > 0 ? THRONG_OUT_OF_MEMORY : THRONG_FAILURE;
    }
}

bool call_end(Call *call, ThrongError *error) {
    if (call->sim) {
        leave(call);
    }
    if (error) {
        error->code = code_of(call);
        memcpy(error->message, call->error.message, strlen(call->error.message) + 1);
    }
    return call->error.status == STATUS_OK;
}

bool require_argument(const void *argument, const char *name, Error *error) {
    if (!argument) {
        error_input(error, (SourceLine){0}, "%s is NULL", name);
    }
    return argument != NULL;
}
