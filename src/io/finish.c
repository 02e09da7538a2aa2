#include "io/finish.h"

#include "core/base/clock.h"
#include "io/report/grids.h"
#include "io/report/report.h"
#include "io/results/counters.h"

static void summarise(const Scenario *scenario, const FinalState *final, Summary *summary) {
    summary->substeps = scenario->substeps;
    summary->evacuation_time = summary->inside == 0 ? final->last_arrival : NAN;
    summary->max_overlap = final->max_overlap;
    summary->max_slimming = final->max_slimming;
    summary->mean_inconsistency = final->mean_inconsistency;
    summary->max_inconsistency = final->max_inconsistency;
    summary->state_hash = final->state_hash;
    summary->grid_memory = final->grid_memory;
}

static void review_queues(Simulation *sim, const FinalState *final, Summary *summary) {
    const Scenario *scenario = simulation_world(sim)->scenario;
    double began = clock_seconds();
    double *widths = NEW(double, counter_count(scenario));
    for (int c = 0; c < counter_count(scenario); c++) {
        Counter counter = counter_at(scenario, c);
        widths[c] = counter_width(scenario, &counter);
    }
    simulation_review_queues(sim, final, widths, &summary->queues);
    free(widths);
    summary->total_time += clock_seconds() - began;
}

static bool write_last_files(Simulation *sim, const FinalState *final, Results *results,
                             const TextBuffer *changes, Summary *summary, Error *error) {
    const Scenario *scenario = simulation_world(sim)->scenario;
    summarise(scenario, final, summary);
    review_queues(sim, final, summary);
    Ending ending = {.people = final->people,
                     .people_count = final->people_count,
                     .cells = final->cells,
                     .cell_count = final->cell_count,
                     .releases = simulation_releases(sim),
                     .last_arrival = final->last_arrival,
                     .floors_left = final->floors_left,
                     .report = report_write,
                     .changes = changes,
                     .additions = final->additions};
    ending.report_maps =
        grids_gather(simulation_world(sim)->site.comm, scenario, &ending, summary->simulated_time);
    bool written = results_finish(results, &ending, summary, error);
    json_decref(ending.report_maps);
    return written;
}

bool finish_run(Simulation *sim, Results *results, const TextBuffer *changes, Summary *summary,
                Error *error) {
    FinalState final;
    bool finished = simulation_finish(sim, &final, error) &&
                    write_last_files(sim, &final, results, changes, summary, error);
    final_state_free(&final);
    return finished;
}
