#include "sim/finish.h"

#include "partition/comm.h"
#include "report/grids.h"
#include "report/report.h"
#include "sim/outcome.h"

// The last arrival becomes that of all ranks.
static void summarise_maxima(const World *world, Outcome *outcome, Summary *summary) {
    double maxima[] = {outcome->last_arrival, 1e-6 * (double)world->ledger.census.max_overlap,
                       1e-6 * (double)world->ledger.census.max_slimming};
    comm_max(maxima, sizeof maxima / sizeof *maxima);
    outcome->last_arrival = maxima[0];
    summary->evacuation_time = summary->inside == 0 ? maxima[0] : NAN;
    summary->max_overlap = maxima[1];
    summary->max_slimming = maxima[2];
}

static void summarise_sums(const World *world, const Outcome *outcome, Summary *summary) {
    summary->state_hash = outcome_hash(outcome);
    summary->grid_memory = world->site.domain.own * world_tile_bytes(world);
    comm_sum(&summary->grid_memory, 1);
}

static SolverSummary summarise_solver(const SolverRecord *record) {
    double steps = fmax((double)record->steps, 1);
    return (SolverSummary){.mean_iterations = (double)record->iterations / steps,
                           .max_iterations = record->most_iterations,
                           .unconverged_steps = record->unconverged_steps,
                           .mean_residual = record->residuals / steps,
                           .max_residual = record->highest_residual};
}

// s by floor. Release it with free().
static double *floors_left(World *world) {
    const int64_t *ticks = ledger_fetch_floor_left(&world->ledger);
    double *times = NEW(double, world->scenario->floor_count);
    for (int floor = 0; floor < world->scenario->floor_count; floor++) {
        times[floor] = (double)ticks[floor] / STEP_TICKS * world->scenario->step;
    }
    return times;
}

static bool hand_over(World *world, Results *results, const Outcome *outcome, Summary *summary,
                      Problem *problem) {
    Ending ending = {.people = outcome->rows,
                     .people_count = outcome->count,
                     .releases = world->sources.releases,
                     .last_arrival = outcome->last_arrival,
                     .floors_left = floors_left(world),
                     .report = report_write};
    ending.cells = mapper_cells(&world->mapper, summary->simulated_time, &ending.cell_count);
    mapper_free(&world->mapper);
    ending.report_maps = grids_gather(world->scenario, &ending, summary->simulated_time);
    bool finished =
        world_check(world, problem) && results_finish(results, &ending, summary, problem);
    json_decref(ending.report_maps);
    free(ending.cells);
    free(ending.floors_left);
    return finished;
}

bool finish_run(World *world, Results *results, Summary *summary, Problem *problem) {
    Outcome outcome = collect_outcome(world);
    summary->to_come = world->sources.to_come;
    summary->evacuated = summary->people - summary->inside;
    summary->substeps = world->scenario->substeps;

    Inconsistency *metric = &world->inconsistency;
    inconsistency_close(metric, world->scenario->step);
    summary->mean_inconsistency = metric->weights > 0 ? metric->weighted / metric->weights : 0;
    summary->max_inconsistency = metric->highest;
    summary->solver = summarise_solver(&world->solver.record);
    summarise_maxima(world, &outcome, summary);
    summarise_sums(world, &outcome, summary);
    stalls_summarise(&world->stalls, summary);
    bool finished = hand_over(world, results, &outcome, summary, problem);
    free(outcome.rows);
    return finished;
}
