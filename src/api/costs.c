#include "api/costs.h"

#include <string.h>

#include "core/base/clock.h"
#include "partition/comm/comm.h"

Costs costs_until_now(const Costs *earlier, const Simulation *sim, double started,
                      double stepping_since) {
    const Comm *comm = simulation_world(sim)->site.comm;
    double now = clock_seconds();
    double maxima[] = {now - started, stepping_since - started, now - stepping_since};
    comm_max(comm, maxima, sizeof maxima / sizeof *maxima);
    Costs costs = {
        earlier->total + maxima[0], earlier->setup + maxima[1], earlier->stepping + maxima[2], {0}};
    int64_t microseconds[PHASE_COUNT];
    Backend *backend = simulation_world(sim)->backend;
    backend->calls->wait(backend);
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        microseconds[phase] = llround(1e6 * backend->phase_time[phase]);
    }
    comm_sum(comm, microseconds, PHASE_COUNT);
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        costs.phases[phase] =
            earlier->phases[phase] + 1e-6 * (double)microseconds[phase] / comm_size(comm);
    }
    return costs;
}

void costs_summarise(const Costs *costs, const Simulation *sim, Summary *summary) {
    int64_t threads = simulation_status(sim).threads;
    comm_highest(simulation_world(sim)->site.comm, &threads, 1);
    summary->threads = (int)threads;
    summary->total_time = costs->total;
    summary->setup_time = costs->setup;
    summary->stepping_time = costs->stepping;
    memcpy(summary->phase_time, costs->phases, sizeof costs->phases);
}
