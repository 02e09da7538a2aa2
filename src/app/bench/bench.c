#include "app/bench/bench.h"

#include <math.h>
#include <string.h>

#include "app/bench/cpus.h"
#include "core/base/memory.h"

// A rank's totals so far.
typedef struct {
    double clock; // s
    ThrongStatus status;
    ThrongProfile profile;
    int64_t counts[COUNT_KINDS];
} Totals;

static Totals read_totals(ThrongSimulation *sim) {
    Totals totals = {.status = throng_status(sim)};
    const ThrongProfile *profile = &totals.profile;
    throng_read_profile(sim, &totals.profile, NULL);
    totals.clock = client_seconds();
    totals.counts[COUNT_MESSAGES] = profile->messages;
    totals.counts[COUNT_BYTES] = profile->message_bytes;
    totals.counts[COUNT_COLLECTIVES] = profile->collectives;
    totals.counts[COUNT_COLLECTIVE_BYTES] = profile->collective_bytes;
    totals.counts[COUNT_PEERS] = profile->peer_steps;
    totals.counts[COUNT_OWN] = profile->own_steps;
    totals.counts[COUNT_HALO] = profile->halo_steps;
    return totals;
}

static bool take_steps(ThrongSimulation *sim, int steps, Error *error) {
    return throng_status(sim).has_ended || ASK(error, throng_step(sim, steps, &reported));
}

static Spread spread_of(const Comm *comm, int64_t value, int64_t steps) {
    int64_t most = value;
    comm_sum(comm, &value, 1);
    comm_highest(comm, &most, 1);
    return (Spread){(double)value / comm_size(comm) / (double)steps, (double)most / (double)steps};
}

// Returns seconds for each step.
static Spread spread_of_time(const Comm *comm, double seconds, int64_t steps) {
    Spread nanoseconds = spread_of(comm, llround(1e9 * seconds), steps);
    return (Spread){1e-9 * nanoseconds.mean, 1e-9 * nanoseconds.most};
}

static void sum_up_counts(const Comm *comm, Totals ready, Totals from, Totals to,
                          Measurement *result) {
    for (int kind = 0; kind < COUNT_STARTUP_COLLECTIVES; kind++) {
        result->counts[kind] = spread_of(comm, to.counts[kind] - from.counts[kind], result->steps);
    }
    result->counts[COUNT_STARTUP_COLLECTIVES] = spread_of(comm, ready.counts[COUNT_COLLECTIVES], 1);
    result->counts[COUNT_STARTUP_BYTES] =
        spread_of(comm, ready.counts[COUNT_BYTES] + ready.counts[COUNT_COLLECTIVE_BYTES], 1);
}

static void sum_up_times(const Comm *comm, double startup, Totals from, Totals to, double step,
                         Measurement *result) {
    double trust = result->oversubscribed ? NAN : 1;
    int64_t agent_steps = to.profile.agent_steps - from.profile.agent_steps;
    result->startup_time = trust * spread_of_time(comm, startup, 1).most;
    result->step_time = trust * spread_of_time(comm, to.clock - from.clock, result->steps).most;
    result->person_time =
        agent_steps > 0 ? result->step_time * (double)result->steps / (double)agent_steps : NAN;
    result->real_time = step / result->step_time;
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        double spent = to.profile.phase_times[phase] - from.profile.phase_times[phase];
        result->phase_time[phase] = trust * spread_of_time(comm, spent, result->steps).mean;
    }
}

static void sum_up_balance(const ThrongProfile *from, const ThrongProfile *to,
                           Measurement *result) {
    double mean = to->mean_work - from->mean_work;
    double unmeasured = result->ranks == 1 ? 1 : NAN;
    result->imbalance = mean > 0 ? (to->busiest_work - from->busiest_work) / mean : unmeasured;
    result->repartitions = to->repartitions - from->repartitions;
}

static void sum_up_memory(const Comm *comm, Measurement *result) {
    result->memory_sum = result->memory_most = result->memory_first = memory_peak();
    comm_sum(comm, &result->memory_sum, 1);
    comm_highest(comm, &result->memory_most, 1);
    comm_broadcast(comm, &result->memory_first, sizeof result->memory_first);
}

static void sum_up(const Comm *comm, Totals ready, Totals from, Totals to, Measurement *result) {
    result->ranks = comm_size(comm);
    result->threads = (int)spread_of(comm, to.profile.threads, 1).most;
    result->tiles = to.profile.tiles;
    result->steps = to.status.steps - from.status.steps;
    result->oversubscribed = cpus_are_oversubscribed(comm, to.profile.threads);
    memcpy(result->backend, to.status.backend, sizeof result->backend);
    memcpy(result->simd, to.profile.simd, sizeof result->simd);
    sum_up_memory(comm, result);
    sum_up_counts(comm, ready, from, to, result);
    sum_up_times(comm, ready.clock, from, to, result->scenario.step, result);
    sum_up_balance(&from.profile, &to.profile, result);
}

static bool measure(ThrongSimulation *sim, const BenchOptions *options, Measurement *result,
                    Error *error) {
    Totals ready = read_totals(sim);
    if (!take_steps(sim, options->warm_up, error)) {
        return false;
    }
    Totals from = read_totals(sim);
    if (from.status.has_ended) {
        return error_input(error, (SourceLine){0},
                           "nobody is left after %lld steps of warm-up; lower --warm-up, or add "
                           "people",
                           (long long)from.status.steps);
    }
    if (!take_steps(sim, options->steps, error)) {
        return false;
    }
    sum_up(options->comm, ready, from, read_totals(sim), result);
    bool is_sound = ASK(error, throng_finish(sim, &reported));
    result->state_hash = throng_status(sim).state_hash;
    return is_sound;
}

typedef struct {
    const ThrongOptions *given;
    Measurement *result;
} Listener;

static void keep_outline(const ThrongOutline *outline, const ThrongCheckpoint *checkpoint,
                         void *context) {
    const Listener *listener = context;
    listener->result->scenario = *outline;
    if (listener->given->on_loaded) {
        listener->given->on_loaded(outline, checkpoint, listener->given->context);
    }
}

bool bench_measure(const ThrongScenario *scenario, const BenchOptions *options,
                   Measurement *measurement, Error *error) {
    ThrongOptions run = client_options(options->run, options->comm);
    run.no_results = true;
    run.should_stop = NULL;
    run.on_loaded = keep_outline;
    run.context = &(Listener){&options->run, measurement};
    ThrongSimulation *sim = NULL;
    bool is_sound = ASK(error, sim = throng_create(scenario, &run, &reported)) &&
                    measure(sim, options, measurement, error);
    throng_destroy(sim);
    return is_sound;
}
