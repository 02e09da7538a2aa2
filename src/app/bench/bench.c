#include "app/bench/bench.h"

#include <stdio.h>

#include "app/bench/cpus.h"
#include "core/base/clock.h"
#include "partition/comm/comm.h"
#include "partition/comm/comm_counts.h"

// A rank's totals so far.
typedef struct {
    double clock, phase_time[PHASE_COUNT]; // s
    int64_t steps, agent_steps;
    int64_t counts[COUNT_KINDS];
    BalanceSummary balance;
} Totals;

typedef struct {
    Simulation *sim;
    Totals totals;
} Bench;

static Totals read_totals(Bench *bench) {
    Backend *backend = simulation_world(bench->sim)->backend;
    backend_enter(backend, PHASE_NONE);
    backend->calls->wait(backend);
    Totals totals = bench->totals;
    totals.clock = clock_seconds();
    SimulationStatus status = simulation_status(bench->sim);
    totals.balance = status.balance;
    totals.steps = status.steps;
    totals.agent_steps = status.agent_steps;
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        totals.phase_time[phase] = backend->phase_time[phase];
    }
    CommCounts sent = comm_counts();
    totals.counts[COUNT_MESSAGES] = sent.messages;
    totals.counts[COUNT_BYTES] = sent.bytes;
    totals.counts[COUNT_COLLECTIVES] = sent.collectives;
    totals.counts[COUNT_COLLECTIVE_BYTES] = sent.collective_bytes;
    return totals;
}

static bool is_anyone_left(const Bench *bench) {
    SimulationStatus status = simulation_status(bench->sim);
    return status.inside + status.held > 0;
}

static bool take_steps(Bench *bench, int steps, Error *error) {
    const World *world = simulation_world(bench->sim);
    bool sound = true;
    for (int step = 0; step < steps && sound && is_anyone_left(bench); step++) {
        Extent people = world->crowd.count;

        bench->totals.counts[COUNT_PEERS] += world->site.domain.peer_count;
        bench->totals.counts[COUNT_OWN] += people.own;
        bench->totals.counts[COUNT_HALO] += people.all - people.own;
        sound = simulation_step(bench->sim, error);
    }
    return sound;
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
    int64_t agent_steps = to.agent_steps - from.agent_steps;
    result->startup_time = trust * spread_of_time(comm, startup, 1).most;
    result->step_time = trust * spread_of_time(comm, to.clock - from.clock, result->steps).most;
    result->person_time =
        agent_steps > 0 ? result->step_time * (double)result->steps / (double)agent_steps : NAN;
    result->real_time = step / result->step_time;
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        double spent = to.phase_time[phase] - from.phase_time[phase];
        result->phase_time[phase] = trust * spread_of_time(comm, spent, result->steps).mean;
    }
}

static void sum_up_balance(const BalanceSummary *from, const BalanceSummary *to,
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

static bool measure(Bench *bench, const BenchOptions *options, Measurement *result, Error *error) {
    const Comm *comm = options->run.comm;
    const World *world = simulation_world(bench->sim);
    int threads = simulation_status(bench->sim).threads;
    Totals ready = read_totals(bench);
    if (!take_steps(bench, options->warm_up, error)) {
        return false;
    }
    if (!is_anyone_left(bench)) {
        return error_input(error, (SourceLine){0},
                           "nobody is left after %lld steps of warm-up; lower --warm-up, or add "
                           "people",
                           (long long)world->steps);
    }
    Totals from = read_totals(bench);
    if (!take_steps(bench, options->steps, error)) {
        return false;
    }
    Totals to = read_totals(bench);
    *result = (Measurement){.ranks = comm_size(comm),
                            .threads = (int)spread_of(comm, threads, 1).most,
                            .backend = world->backend->name,
                            .tiles = world->site.tiling.count,
                            .steps = to.steps - from.steps,
                            .oversubscribed = cpus_are_oversubscribed(comm, threads)};
    snprintf(result->simd, sizeof result->simd, "%s", world->backend->simd);
    sum_up_memory(comm, result);
    sum_up_counts(comm, ready, from, to, result);
    sum_up_times(comm, ready.clock - options->run.started, from, to, world->scenario->step, result);
    sum_up_balance(&from.balance, &to.balance, result);
    FinalState final;
    bool sound = simulation_finish(bench->sim, &final, error);
    result->state_hash = final.state_hash;
    final_state_free(&final);
    return sound;
}

bool bench_measure(const Scenario *scenario, const BenchOptions *options, Measurement *measurement,
                   Error *error) {
    SimulationOptions chosen = simulation_options(&options->run);
    Bench bench = {.sim = simulation_create(options->run.comm, scenario, &chosen, error)};
    bool sound = bench.sim && measure(&bench, options, measurement, error);
    simulation_destroy(bench.sim);
    return sound;
}
