#include "sim/census.h"

#include <string.h>

#include "partition/comm.h"

// The sums of a step. Those who have passed each turnstile follow.
enum {
    INSIDE,
    DEPARTED,
    FAILED,
    WALKING,
    SWERVES,
    WISHES = SWERVES + 3,
    FIXED_COUNTS = WISHES + WISH_COUNT
};

static int64_t *add_up(World *world) {
    const Census *census = &world->ledger.census;
    const Turnstiles *turnstiles = &world->turnstiles;
    int64_t *counts = NEW(int64_t, FIXED_COUNTS + turnstiles->count);
    backend_enter(world->backend, PHASE_MEASURE);
    world_launch(world, KERNEL_CENSUS);
    ledger_fetch_census(&world->ledger);
    const int64_t *crossings =
        turnstiles->count > 0 ? ledger_fetch_crossings(&world->ledger) : NULL;
    for (size_t t = 0; t < turnstiles->count; t++) {
        const int64_t *pair = crossings + 2 * (size_t)turnstiles->items[t].counter;
        counts[FIXED_COUNTS + t] = pair[0] + pair[1];
    }
    counts[INSIDE] = world->crowd.count.own - census->walking_on;
    counts[DEPARTED] = census->departed;
    counts[FAILED] = backend_failed(world->backend);
    counts[WALKING] = census->walking;
    memcpy(counts + SWERVES, census->swerves, sizeof census->swerves);
    memcpy(counts + WISHES, world->wishes, sizeof world->wishes);
    backend_enter(world->backend, PHASE_EXCHANGE);
    comm_sum(counts, FIXED_COUNTS + turnstiles->count);
    return counts;
}

bool count_people(World *world, Summary *summary, Problem *problem) {
    int64_t *counts = add_up(world);
    double duration = world->steps > 0 ? world->scenario->step : 0;
    if (duration > 0) {
        inconsistency_add(&world->inconsistency, counts + SWERVES, counts[WALKING], duration);
    }
    for (size_t t = 0; t < world->turnstiles.count; t++) {
        turnstile_settle(world->turnstiles.items + t, counts[FIXED_COUNTS + t], duration);
    }
    memcpy(world->wishes, counts + WISHES, sizeof world->wishes);
    world->inside = counts[INSIDE];
    summary->to_come = world->sources.to_come;
    summary->inside = world->inside + summary->to_come;
    summary->evacuated = counts[DEPARTED];
    bool failed = counts[FAILED] > 0;
    free(counts);
    if (failed) {
        return world_check(world, problem);
    }
    if (summary->inside + summary->evacuated != summary->people) {
        return problem_failure(
            problem,
            "internal error: after step %lld, %lld people are inside and %lld have left, of %lld",
            (long long)world->steps, (long long)summary->inside, (long long)summary->evacuated,
            (long long)summary->people);
    }
    return true;
}
