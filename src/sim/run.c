#include "sim/run.h"

#include <stdio.h>

#include "base/clock.h"
#include "partition/comm.h"
#include "report/report.h"

#include "sim/census.h"
#include "sim/outcome.h"
#include "sim/recorder.h"
#include "sim/start.h"

static void report_progress(const World *world, const RunOptions *options, const Summary *summary,
                            double began) {
    if (options->on_progress) {
        Progress progress = {(double)world->steps * world->scenario->step, clock_seconds() - began,
                             summary->people, summary->inside, world->backend->name};
        options->on_progress(&progress, options->context);
    }
}

static bool step_to_end(Recorder *recorder, const RunOptions *options, Summary *summary,
                        Problem *problem) {
    World *world = recorder->world;
    double began = clock_seconds();
    bool sound = count_people(world, summary, problem) && record_start(recorder, problem);
    report_progress(world, options, summary, began);
    for (bool last = summary->inside == 0; sound && !last;) {
        summary->agent_steps += world->inside;
        world_advance(world);
        sound = record_frames(recorder, problem);
        world_settle(world);
        sound = sound && count_people(world, summary, problem);
        last = summary->inside == 0 || world_is_at_limit(world);
        sound = sound && record_sample(recorder, last, problem);
        report_progress(world, options, summary, began);
    }
    backend_enter(world->backend, PHASE_NONE);
    summary->setup_time = began - options->started;
    summary->stepping_time = clock_seconds() - began;
    return sound;
}

static void summarise_maxima(const World *world, const Outcome *outcome, const RunOptions *options,
                             Summary *summary) {
    double maxima[] = {outcome->last_arrival,
                       1e-6 * (double)world->ledger.census.max_overlap,
                       summary->setup_time,
                       summary->stepping_time,
                       clock_seconds() - options->started,
                       world->threads,
                       1e-6 * (double)world->ledger.census.max_slimming};
    comm_max(maxima, sizeof maxima / sizeof *maxima);
    summary->evacuation_time = summary->inside == 0 ? maxima[0] : NAN;
    summary->max_overlap = maxima[1];
    summary->setup_time = maxima[2];
    summary->stepping_time = maxima[3];
    summary->total_time = maxima[4];
    summary->threads = (int)maxima[5];
    summary->max_slimming = maxima[6];
}

static void summarise_sums(const World *world, const Outcome *outcome, Summary *summary) {
    // The hash goes in halves, so that its sum wraps here rather than overflowing in MPI.
    int64_t sums[] = {(int64_t)(outcome->hash >> 32), (int64_t)(outcome->hash & UINT32_MAX),
                      world->site.domain.own * world_tile_bytes(world)};
    comm_sum(sums, sizeof sums / sizeof *sums);
    summary->state_hash = ((uint64_t)sums[0] << 32) + (uint64_t)sums[1];
    summary->grid_memory = sums[2];

    int64_t microseconds[PHASE_COUNT];
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        microseconds[phase] = llround(1e6 * world->backend->phase_time[phase]);
    }
    comm_sum(microseconds, PHASE_COUNT);
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        summary->phase_time[phase] = 1e-6 * (double)microseconds[phase] / comm_size();
    }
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

static bool hand_over(Recorder *recorder, const Outcome *outcome, Summary *summary,
                      Problem *problem) {
    Ending ending = {.people = outcome->rows,
                     .people_count = outcome->count,
                     .floors_left = floors_left(recorder->world),
                     .report = report_write};
    ending.cells = mapper_cells(&recorder->mapper, summary->simulated_time, &ending.cell_count);
    mapper_free(&recorder->mapper);
    bool finished = world_check(recorder->world, problem) &&
                    results_finish(recorder->results, &ending, summary, problem);
    free(ending.cells);
    free(ending.floors_left);
    return finished;
}

static bool finish(Recorder *recorder, const RunOptions *options, Summary *summary,
                   Problem *problem) {
    World *world = recorder->world;
    Outcome outcome = collect_outcome(world);
    summary->steps = world->steps;
    summary->substeps = world->scenario->substeps;
    summary->simulated_time = (double)world->steps * world->scenario->step;
    Inconsistency *metric = &world->inconsistency;
    inconsistency_close(metric, world->scenario->step);
    summary->mean_inconsistency = metric->weights > 0 ? metric->weighted / metric->weights : 0;
    summary->max_inconsistency = metric->highest;
    summary->solver = summarise_solver(&world->solver.record);
    summarise_maxima(world, &outcome, options, summary);
    summarise_sums(world, &outcome, summary);
    stalls_summarise(&world->stalls, summary);
    bool finished = hand_over(recorder, &outcome, summary, problem);
    free(outcome.rows);
    return finished;
}

static bool run_world(World *world, const RunOptions *options, Summary *summary, Problem *problem) {
    *summary = (Summary){
        .people = world->scenario->people, .ranks = comm_size(), .backend = world->backend->name};
    snprintf(summary->simd, sizeof summary->simd, "%s", world->backend->simd);
    Recorder recorder = {.world = world,
                         .results = results_open(world->scenario, options->directory, problem)};
    mapper_create(&recorder.mapper, &world->site, world->backend);
    bool sound = recorder.results && step_to_end(&recorder, options, summary, problem);
    free(recorder.rows.items);
    sound = sound && finish(&recorder, options, summary, problem);
    mapper_free(&recorder.mapper);
    results_free(recorder.results);
    return sound;
}

bool run_scenario(const Scenario *scenario, const RunOptions *options, Summary *summary,
                  Problem *problem) {
    // Refused early, but replaced only once the scenario has proved sound.
    if (!results_check_directory(options->directory, options->force, problem)) {
        return false;
    }
    World world;
    bool sound = start_world(&world, scenario, options, problem) &&
                 run_world(&world, options, summary, problem);
    world_free(&world);
    return sound;
}
