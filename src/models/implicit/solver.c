#include "models/implicit/solver.h"

#include "models/implicit/minimiser.h"
#include "models/power_law_numbers.h"

static_assert((int)POWER_LAW_MAX_MEMORY <= (int)MAX_MEMORY, "kernels hold the whole memory");

extern const Kernel KERNEL_WARM_START, KERNEL_NEIGHBOUR_LIST, KERNEL_BACK_OFF, KERNEL_COMMIT;

#define SPARED_AT_FIRST 0.3F // of a gap, so that the solve does not start on a barrier's steep part

static int32_t slot_count(const PowerLawOptions *options) {
    return SLOT_HISTORY + (options->memory + 1) * HISTORY_SLOTS;
}

void solver_create(Solver *solver, const Scenario *scenario, Crowd *crowd, const Domain *domain) {
    *solver =
        (Solver){.scenario = scenario, .options = power_law_options(scenario), .crowd = crowd};
    exchange_create(&solver->exchange, crowd, domain);
    buffer_reserve(crowd->backend, &solver->totals, sizeof(int64_t) * MAX_SUMS * LIMBS, 0);
}

void solver_free(Solver *solver) {
    if (solver->crowd) {
        Buffer *buffers[] = {&solver->slots, &solver->trials, &solver->neighbours, &solver->totals};
        for (int b = 0; b < 4; b++) {
            buffer_free(solver->exchange.backend, buffers[b]);
        }
        exchange_free(&solver->exchange);
    }
    *solver = (Solver){0};
}

int64_t solver_person_bytes(const Scenario *scenario, double density) {
    double neighbours = fmin(M_PI * pow(scenario->model.range, 2) * density, scenario->people);
    return (int64_t)(sizeof(Quad) +
                     sizeof(float) * (slot_count(power_law_options(scenario)) + 2.4 * neighbours));
}

static void make_room(Solver *solver) {
    Backend *backend = solver->crowd->backend;
    Implicit *implicit = &solver->arguments.implicit;
    // The length is an odd number of cache lines, or the columns would all share a few cache sets.
    implicit->capacity = (solver->crowd->capacity / 32 + 1) * 32L + 16;
    buffer_reserve(backend, &solver->slots,
                   implicit->capacity * slot_count(solver->options) * sizeof(float), 0);
    buffer_reserve(backend, &solver->trials, implicit->capacity * sizeof(Quad), 0);
    implicit->slot_count = slot_count(solver->options);
    implicit->slots = (float *)solver->slots.memory;
    implicit->trials = (Quad *)solver->trials.memory;
    implicit->totals = (int64_t *)solver->totals.memory;
    implicit->accepted = SLOT_ITERATES;
    implicit->trial = SLOT_ITERATES + ITERATE_SLOTS;
}

// If the lists do not fit, makes room and lists again.
static void list_neighbours(Solver *solver) {
    Backend *backend = solver->crowd->backend;
    Implicit *implicit = &solver->arguments.implicit;
    for (int64_t needed = 1; needed > implicit->neighbour_capacity;
         needed = *solver_count(solver, &KERNEL_NEIGHBOUR_LIST)) {
        if (needed > INT32_MAX / 2) {
            error_failure(&backend->error,
                          "a rank has %lld pairs of people in range, and the limit is %d; use "
                          "more ranks, or lower model.range",
                          (long long)needed / 2, INT32_MAX / 4);
            solver->crowd->count = (Extent){0};
            return;
        }
        buffer_reserve(backend, &solver->neighbours, needed * sizeof(int32_t), 0);
        implicit->neighbours = (int32_t *)solver->neighbours.memory;
        implicit->neighbour_capacity = (int64_t)(solver->neighbours.capacity / sizeof(int32_t));
    }
}

// Velocities only shrink, and standing still is free of collisions, so this ends.
static void back_off(Solver *solver, float spared) {
    solver->arguments.implicit.spared = spared;
    do {
        solver_propose(solver, &(Direction){0}, 0);
    } while (solver_count_all(solver, &KERNEL_BACK_OFF) > 0);
}

// Returns 0 if radii differ, or if shoulder rotation may make them differ.
static float common_radius(const Scenario *scenario) {
    bool is_common = scenario->min_radius == scenario->max_radius && scenario->model.min_girth == 1;
    return is_common ? (float)scenario->max_radius : 0;
}

void solver_run(Solver *solver, const KernelContext *context, int64_t people) {
    solver->arguments = (ImplicitArguments){
        *context,
        {.law = power_law_of(solver->scenario), .common_radius = common_radius(solver->scenario)}};
    solver->gram.count = 0;
    make_room(solver);
    solver_launch(solver, &KERNEL_WARM_START);
    list_neighbours(solver);
    back_off(solver, SPARED_AT_FIRST);
    solver_minimise(solver, people);
    do {
        back_off(solver, 0);
    } while (solver_count_all(solver, &KERNEL_COMMIT) > 0);
}
