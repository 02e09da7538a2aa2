#include "api/run.h"

#include <stdio.h>

#include "api/checkpoint_trigger.h"
#include "api/costs.h"
#include "core/base/clock.h"
#include "io/finish.h"
#include "io/recorder.h"
#include "io/results/directory.h"
#include "partition/comm/comm.h"
#include "sim/measure/census.h"
#include "sim/start/start.h"
#include "sim/state/balancer.h"
#include "sim/state/snapshot.h"

typedef struct {
    const RunOptions *options;
    Summary *summary;
    Simulation sim;
    Recorder recorder;
    Balancer balancer;
    CheckpointTrigger trigger;
    InputHash inputs;    // on rank 0
    PackedOrigin origin; // the same

    Costs earlier;         // of the sittings before this one
    double stepping_since; // s
} Run;

static void report_progress(const Run *run) {
    const Simulation *sim = &run->sim;
    if (run->options->on_progress) {
        Progress progress = {(double)sim->steps * sim->scenario->step,
                             clock_seconds() - run->stepping_since, run->summary->people,
                             run->summary->inside, sim->backend->name};
        run->options->on_progress(&progress, run->options->context);
    }
}

// What the run knows beside its world and its files.
static void archive_run(Run *run, Costs *costs, Archive *state) {
    Summary *summary = run->summary;
    recorder_archive(&run->recorder, state);
    ARCHIVE(state, summary->inside);
    ARCHIVE(state, summary->agent_steps);
    ARCHIVE(state, summary->resumes);
    ARCHIVE(state, summary->balance);
    ARCHIVE(state, *costs);
}

static CheckpointDraft new_draft(Run *run) {
    return (CheckpointDraft){.directory = run->options->directory, .origin = &run->origin};
}

// The files that grow are made safe first, so that no checkpoint is ahead of them.
static bool write_checkpoint(Run *run, Error *error) {
    double began = clock_seconds();
    backend_enter(run->sim.backend, PHASE_CHECKPOINT);
    Costs costs =
        costs_until_now(&run->earlier, &run->sim, run->options->started, run->stepping_since);
    Archive state = {0};
    snapshot_archive(&run->sim, &state);
    archive_run(run, &costs, &state);
    if (results_save(run->recorder.results, &state, error)) {
        CheckpointDraft draft = new_draft(run);
        snapshot_write(&run->sim, &draft, &state, error);
        checkpoint_commit(&draft, error);
    }
    free(state.bytes.items);
    checkpoint_trigger_reset(&run->trigger, began);
    return error->status == STATUS_OK;
}

static bool has_ended(const Run *run) {
    return run->summary->inside == 0 || (run->sim.steps > 0 && sim_is_at_limit(&run->sim));
}

static bool take_step(Run *run, Error *error) {
    Simulation *sim = &run->sim;
    run->summary->agent_steps += sim->inside;
    sim_advance(sim);
    if (!record_frames(&run->recorder, error)) {
        return false;
    }
    sim_settle(sim);
    checkpoint_trigger_request(&run->trigger, sim);
    return count_people(sim, run->summary, error) &&
           record_sample(&run->recorder, has_ended(run), error);
}

static bool prepare_next_step(Run *run, Error *error) {
    const int64_t *requests = run->sim.requests;
    run->summary->is_stopped = requests[REQUEST_STOP] > 0;
    if (run->summary->is_stopped) {
        return write_checkpoint(run, error);
    }
    return (requests[REQUEST_CHECKPOINT] == 0 || write_checkpoint(run, error)) &&
           balancer_look(&run->balancer, &run->summary->balance, error);
}

// The last files take a while, and cannot be interrupted.
static bool prepare_end(Run *run, Error *error) {
    int64_t requests =
        run->sim.requests[REQUEST_STOP] || checkpoint_trigger_is_short_of_time(&run->trigger);
    comm_highest(&requests, 1);
    return !requests || write_checkpoint(run, error);
}

static bool step_to_end(Run *run, Error *error) {
    bool sound = true;
    run->trigger = checkpoint_trigger_create(&run->sim, run->options, run->earlier.setup);
    balancer_create(&run->balancer, &run->sim, run->options->rebalance);
    report_progress(run);
    while (sound && !has_ended(run) && !run->summary->is_stopped) {
        sound = take_step(run, error) &&
                (has_ended(run) ? prepare_end(run, error) : prepare_next_step(run, error));
        report_progress(run);
    }
    backend_enter(run->sim.backend, PHASE_NONE);
    balancer_free(&run->balancer);
    free(run->recorder.rows.items);
    run->recorder.rows.items = NULL;
    return sound;
}

static bool conclude(Run *run, Error *error) {
    Simulation *sim = &run->sim;
    Summary *summary = run->summary;
    summary->backend = sim->backend->name;
    snprintf(summary->simd, sizeof summary->simd, "%s", sim->backend->simd);
    summary->steps = sim->steps;
    summary->simulated_time = (double)sim->steps * sim->scenario->step;
    Costs costs = costs_until_now(&run->earlier, sim, run->options->started, run->stepping_since);
    costs_summarise(&costs, sim, summary);
    if (summary->is_stopped) {
        return true;
    }
    bool finished = finish_run(sim, run->recorder.results, summary, error);
    if (finished && comm_rank() == 0) {
        checkpoint_remove_all(run->options->directory);
    }
    return finished;
}

// It uses up the scenario's originals.
static Run *run_create(const Scenario *scenario, InputHash inputs, const RunOptions *options,
                       Summary *summary) {
    Run *run = NEW(Run, 1);
    run->options = options;
    run->summary = summary;
    run->recorder.sim = &run->sim;
    run->inputs = inputs;
    if (comm_rank() == 0) {
        run->origin = origin_pack(scenario->originals, inputs);
    }
    originals_free(scenario->originals);
    *summary = (Summary){.people = scenario->people, .ranks = comm_size(), .balance.imbalance = 1};
    return run;
}

static void run_free(Run *run) {
    free(run->recorder.rows.items);
    results_free(run->recorder.results);
    sim_free(&run->sim);
    packed_origin_free(&run->origin);
    free(run);
}

// For a world at its start.
static bool record_from_start(Run *run, Error *error) {
    Simulation *sim = &run->sim;
    if (!results_open(run->recorder.results, NULL, error)) {
        return false;
    }
    map_recorder_create(&sim->map_recorder, &sim->site, sim->backend);
    run->stepping_since = clock_seconds();
    return count_people(sim, run->summary, error) && record_start(&run->recorder, error);
}

// The first checkpoint has no state. With it, a run that is killed early can be resumed too.
static bool claim_directory(Run *run, Error *error) {
    const Scenario *scenario = run->sim.scenario;
    const char *directory = run->options->directory;
    int lock = comm_rank() == 0 ? directory_claim(directory, error) : -1;
    run->recorder.results = results_create(scenario, directory, run->inputs, lock);
    if (!comm_agree(error)) {
        return false;
    }
    CheckpointDraft draft = new_draft(run);
    checkpoint_begin(&draft, NULL, 0, error);
    return checkpoint_commit(&draft, error);
}

bool run_scenario(const Scenario *scenario, const RunOptions *options, Summary *summary,
                  Error *error) {
    // Refused early, but replaced only once the scenario has proved sound.
    if (!results_check_directory(options->directory, options->force, error)) {
        return false;
    }
    Run *run = run_create(scenario, comm_rank() == 0 ? input_hash(scenario) : (InputHash){""},
                          options, summary);
    bool sound = start_sim(&run->sim, scenario, options, error) && claim_directory(run, error) &&
                 record_from_start(run, error) && step_to_end(run, error) && conclude(run, error);
    run_free(run);
    return sound;
}

// A checkpoint that could not be read goes too, since the files will no longer fit it.
static bool tidy_directory(const Run *run, const Checkpoint *checkpoint, int kinds, Error *error) {
    const char *directory = run->options->directory;
    if (comm_rank() == 0 &&
        directory_tidy(directory, kinds | FILES_IN_DRAFT | FILES_AT_END, error) &&
        checkpoint->damage.status != STATUS_OK) {
        checkpoint_remove_newest(directory);
    }
    return comm_agree(error);
}

static bool restore(Run *run, const Scenario *scenario, Checkpoint *checkpoint, Error *error) {
    Archive *state = &checkpoint->state;
    Results *results = run->recorder.results;
    if (state->bytes.count == 0) {
        return start_sim(&run->sim, scenario, run->options, error) &&
               tidy_directory(run, checkpoint, FILES_THAT_GROW, error) &&
               record_from_start(run, error);
    }
    if (!start_sim_again(&run->sim, scenario, run->options, checkpoint, error)) {
        return false;
    }
    archive_run(run, &run->earlier, state);
    bool restored = results_check(results, state, error) &&
                    (!state->is_unfit || checkpoint_refuse(checkpoint, error)) &&
                    tidy_directory(run, checkpoint, 0, error) &&
                    results_open(results, state, error);
    run->stepping_since = clock_seconds();
    return restored;
}

bool run_again(Resumption *resumption, const RunOptions *options, Summary *summary, Error *error) {
    const Scenario *scenario = resumption->scenario;
    Checkpoint *checkpoint = &resumption->checkpoint;
    Run *run = run_create(scenario, checkpoint->origin.inputs, options, summary);
    run->recorder.results =
        results_create(scenario, options->directory, run->inputs, resumption->lock);
    resumption->lock = -1;
    bool sound = restore(run, scenario, checkpoint, error);
    summary->resumes++;
    sound = sound && step_to_end(run, error) && conclude(run, error);
    run_free(run);
    return sound;
}
