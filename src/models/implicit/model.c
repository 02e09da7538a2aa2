// The `implicit` model's entry in the registry, and its solver's workspace.
#include "models/model.h"

#include "core/base/json_fields.h"
#include "models/implicit/solver.h"

#define USUAL_DENSITY 2.0 // per m², for the estimate of the neighbour lists' memory

static void create(void *solver, World *world) {
    solver_create(solver, world->scenario, &world->crowd, &world->site.domain);
}

static void destroy(void *solver) {
    solver_free(solver);
}

static void archive(void *state, Sections *sections) {
    Solver *solver = state;
    ARCHIVE(sections_open(sections, "solver"), solver->record);
}

static void report(const void *state, json_t *summary) {
    const SolverRecord *record = &((const Solver *)state)->record;
    double steps = fmax((double)record->steps, 1);
    json_t *solver = object_at(summary, "solver");
    json_t *iterations = object_at(solver, "iterations");
    set_number(iterations, "mean", (double)record->iterations / steps);
    set_integer(iterations, "max", record->most_iterations);
    json_t *residual = object_at(solver, "residual");
    set_number(residual, "mean", record->residuals / steps);
    set_number(residual, "max", record->highest_residual);
    set_integer(solver, "unconverged_steps", record->unconverged_steps);
}

static int64_t person_bytes(const Scenario *scenario) {
    return solver_person_bytes(scenario, USUAL_DENSITY);
}

static const Workspace SOLVER = {.bytes = sizeof(Solver),
                                 .create = create,
                                 .destroy = destroy,
                                 .archive = archive,
                                 .report = report,
                                 .person_bytes = person_bytes};

static void steer(void *solver, const World *world, const KernelContext *context, Part part) {
    assert(part.people.count == world->crowd.count.own);
    (void)part;
    solver_run(solver, context, world->inside);
}

const Model implicit_model = {
    .steer = steer, .workspace = &SOLVER, .solves_globally = true, .needs_clear_start = true};
