#include "io/finish.h"

#include "io/report/grids.h"
#include "io/report/report.h"
#include "partition/comm/comm.h"
#include "sim/measure/outcome.h"

// The last arrival becomes that of all ranks.
static void summarise_maxima(const Simulation *sim, Outcome *outcome, Summary *summary) {
    double maxima[] = {outcome->last_arrival, 1e-6 * (double)sim->statistics.census.max_overlap,
                       1e-6 * (double)sim->statistics.census.max_slimming};
    comm_max(maxima, sizeof maxima / sizeof *maxima);
    outcome->last_arrival = maxima[0];
    summary->evacuation_time = summary->inside == 0 ? maxima[0] : NAN;
    summary->max_overlap = maxima[1];
    summary->max_slimming = maxima[2];
}

static void summarise_sums(const Simulation *sim, const Outcome *outcome, Summary *summary) {
    summary->state_hash = outcome_hash(outcome);
    summary->grid_memory = sim->site.domain.own * sim_tile_bytes(sim);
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
static double *floors_left(Simulation *sim) {
    const int64_t *ticks = statistics_fetch_floor_left(&sim->statistics);
    double *times = NEW(double, sim->scenario->floor_count);
    for (int floor = 0; floor < sim->scenario->floor_count; floor++) {
        times[floor] = (double)ticks[floor] / STEP_TICKS * sim->scenario->step;
    }
    return times;
}

static bool hand_over(Simulation *sim, Results *results, const Outcome *outcome, Summary *summary,
                      Error *error) {
    Ending ending = {.people = outcome->rows,
                     .people_count = outcome->count,
                     .releases = sim->sources.releases,
                     .last_arrival = outcome->last_arrival,
                     .floors_left = floors_left(sim),
                     .report = report_write};
    ending.cells =
        map_recorder_cells(&sim->map_recorder, summary->simulated_time, &ending.cell_count);
    map_recorder_free(&sim->map_recorder);
    ending.report_maps = grids_gather(sim->scenario, &ending, summary->simulated_time);
    bool finished = sim_check(sim, error) && results_finish(results, &ending, summary, error);
    json_decref(ending.report_maps);
    free(ending.cells);
    free(ending.floors_left);
    return finished;
}

bool finish_run(Simulation *sim, Results *results, Summary *summary, Error *error) {
    Outcome outcome = collect_outcome(sim);
    summary->to_come = sim->sources.to_come;
    summary->evacuated = summary->people - summary->inside;
    summary->substeps = sim->scenario->substeps;

    Inconsistency *metric = &sim->inconsistency;
    inconsistency_close(metric, sim->scenario->step);
    summary->mean_inconsistency = metric->weights > 0 ? metric->weighted / metric->weights : 0;
    summary->max_inconsistency = metric->highest;
    summary->solver = summarise_solver(&sim->solver.record);
    summarise_maxima(sim, &outcome, summary);
    summarise_sums(sim, &outcome, summary);
    stalls_summarise(&sim->stalls, summary);
    bool finished = hand_over(sim, results, &outcome, summary, error);
    free(outcome.rows);
    return finished;
}
