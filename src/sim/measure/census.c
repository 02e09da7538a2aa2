#include "sim/measure/census.h"

#include <string.h>

#include "partition/comm/comm.h"

// The sums of a step. Those who have passed each turnstile follow.
enum {
    INSIDE,
    DEPARTED,
    FAILED,
    WALKING,
    VELOCITY_CHANGES,
    REQUESTS = VELOCITY_CHANGES + 3,
    FIXED_COUNTS = REQUESTS + REQUEST_COUNT
};

static int64_t *add_up(Simulation *sim) {
    const Census *census = &sim->statistics.census;
    const FlowCaps *flow_caps = &sim->flow_caps;
    int64_t *counts = NEW(int64_t, FIXED_COUNTS + flow_caps->count);
    backend_enter(sim->backend, PHASE_MEASURE);
    sim_launch(sim, KERNEL_CENSUS);
    statistics_fetch_census(&sim->statistics);
    const int64_t *crossings =
        flow_caps->count > 0 ? statistics_fetch_crossings(&sim->statistics) : NULL;
    for (size_t t = 0; t < flow_caps->count; t++) {
        const int64_t *pair = crossings + 2 * (size_t)flow_caps->items[t].counter;
        counts[FIXED_COUNTS + t] = pair[0] + pair[1];
    }
    counts[INSIDE] = sim->crowd.count.own - census->walking_on;
    counts[DEPARTED] = census->departed;
    counts[FAILED] = backend_failed(sim->backend);
    counts[WALKING] = census->walking;
    memcpy(counts + VELOCITY_CHANGES, census->velocity_changes, sizeof census->velocity_changes);
    memcpy(counts + REQUESTS, sim->requests, sizeof sim->requests);
    backend_enter(sim->backend, PHASE_EXCHANGE);
    comm_sum(counts, FIXED_COUNTS + flow_caps->count);
    return counts;
}

bool count_people(Simulation *sim, Summary *summary, Error *error) {
    int64_t *counts = add_up(sim);
    double duration = sim->steps > 0 ? sim->scenario->step : 0;
    if (duration > 0) {
        inconsistency_add(&sim->inconsistency, counts + VELOCITY_CHANGES, counts[WALKING],
                          duration);
    }
    for (size_t t = 0; t < sim->flow_caps.count; t++) {
        flow_cap_settle(sim->flow_caps.items + t, counts[FIXED_COUNTS + t], duration);
    }
    memcpy(sim->requests, counts + REQUESTS, sizeof sim->requests);
    sim->inside = counts[INSIDE];
    summary->to_come = sim->sources.to_come;
    summary->inside = sim->inside + summary->to_come;
    summary->evacuated = counts[DEPARTED];
    bool failed = counts[FAILED] > 0;
    free(counts);
    if (failed) {
        return sim_check(sim, error);
    }
    if (summary->inside + summary->evacuated != summary->people) {
        return error_failure(
            error,
            "internal error: after step %lld, %lld people are inside and %lld have left, of %lld",
            (long long)sim->steps, (long long)summary->inside, (long long)summary->evacuated,
            (long long)summary->people);
    }
    return true;
}
