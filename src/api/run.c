#include "api/run.h"

#include <stdio.h>

#include "api/checkpoint_trigger.h"
#include "api/costs.h"
#include "core/base/clock.h"
#include "io/checkpoint/writer.h"
#include "io/finish.h"
#include "io/recorder.h"
#include "io/results/directory.h"
#include "partition/comm/comm.h"
#include "sim/state/snapshot.h"

typedef struct {
    const Scenario *scenario;
    const RunOptions *options;
    Simulation *sim;
    Recorder recorder;
    CheckpointTrigger trigger;
    InputHash inputs;    // on rank 0
    PackedOrigin origin; // on rank 0

    int64_t resumes;
    Costs earlier;         // before the last resume
    double stepping_since; // s
} Run;

static void report_progress(const Run *run) {
    if (run->options->on_progress) {
        SimulationStatus status = simulation_status(run->sim);
        Progress progress = {status.time, clock_seconds() - run->stepping_since,
                             run->scenario->people, status.inside + status.held,
                             simulation_world(run->sim)->backend->name};
        run->options->on_progress(&progress, run->options->context);
    }
}

// Writes or reads the run's own state, apart from its simulation and its files.
static void archive_run(Run *run, Costs *costs, Sections *sections) {
    recorder_archive(&run->recorder, sections_open(sections, "recorder"));
    Archive *own = sections_open(sections, "run");
    ARCHIVE(own, run->resumes);
    ARCHIVE(own, *costs);
}

static CheckpointDraft new_draft(Run *run) {
    return (CheckpointDraft){
        .comm = run->options->comm, .directory = run->options->directory, .origin = &run->origin};
}

// The files that grow are synced first, so that no checkpoint is ahead of them.
static bool write_checkpoint(Run *run, Error *error) {
    double began = clock_seconds();
    backend_enter(simulation_world(run->sim)->backend, PHASE_CHECKPOINT);
    Costs costs =
        costs_until_now(&run->earlier, run->sim, run->options->started, run->stepping_since);
    Sections sections = {0};
    simulation_archive(run->sim, &sections);
    archive_run(run, &costs, &sections);
    if (results_save(run->recorder.results, sections_open(&sections, "results"), error)) {
        CheckpointDraft draft = new_draft(run);
        checkpoint_write(&draft, run->sim, &sections, error);
    }
    sections_free(&sections);
    checkpoint_trigger_reset(&run->trigger, began);
    return error->status == STATUS_OK;
}

// A checkpoint is also written at the end if time is short, because the last files take a while and
// cannot be interrupted.
static bool needs_checkpoint(const Run *run, const SimulationStatus *status) {
    if (!status->has_ended) {
        return status->requests[REQUEST_STOP] || status->requests[REQUEST_CHECKPOINT];
    }
    int64_t is_short =
        status->requests[REQUEST_STOP] || checkpoint_trigger_is_short_of_time(&run->trigger);
    comm_highest(run->options->comm, &is_short, 1);
    return is_short;
}

static bool step_to_end(Run *run, Error *error) {
    bool sound = true;
    run->trigger = checkpoint_trigger_create(run->sim, run->options, run->earlier.setup);
    report_progress(run);
    SimulationStatus status = simulation_status(run->sim);
    while (sound && !status.has_ended && !status.requests[REQUEST_STOP]) {
        sound = simulation_step(run->sim, error) && record_sample(&run->recorder, error);
        status = simulation_status(run->sim);
        sound = sound && (!needs_checkpoint(run, &status) || write_checkpoint(run, error));
        report_progress(run);
    }
    backend_enter(simulation_world(run->sim)->backend, PHASE_NONE);
    return sound;
}

static Summary summarise(const Run *run) {
    SimulationStatus status = simulation_status(run->sim);
    const Backend *backend = simulation_world(run->sim)->backend;
    Summary summary = {.people = run->scenario->people,
                       .evacuated = status.evacuated,
                       .inside = status.inside + status.held,
                       .to_come = status.held,
                       .steps = status.steps,
                       .agent_steps = status.agent_steps,
                       .simulated_time = status.time,
                       .balance = status.balance,
                       .resumes = run->resumes,
                       .is_stopped = !status.has_ended,
                       .ranks = comm_size(run->options->comm),
                       .backend = backend->name};
    snprintf(summary.simd, sizeof summary.simd, "%s", backend->simd);
    Costs costs =
        costs_until_now(&run->earlier, run->sim, run->options->started, run->stepping_since);
    costs_summarise(&costs, run->sim, &summary);
    return summary;
}

static bool conclude(Run *run, Summary *summary, Error *error) {
    *summary = summarise(run);
    if (summary->is_stopped) {
        return true;
    }
    bool finished = finish_run(run->sim, run->recorder.results, summary, error);
    if (finished && comm_rank(run->options->comm) == 0) {
        checkpoint_remove_all(run->options->directory);
    }
    return finished;
}

// It frees the scenario's originals.
static Run run_create(const Scenario *scenario, InputHash inputs, const RunOptions *options) {
    Run run = {.scenario = scenario, .options = options, .inputs = inputs};
    if (comm_rank(options->comm) == 0) {
        run.origin = origin_pack(scenario->originals, inputs);
    }
    originals_free(scenario->originals);
    return run;
}

static void run_free(Run *run) {
    results_free(run->recorder.results);
    simulation_destroy(run->sim);
    packed_origin_free(&run->origin);
}

static bool write_frames(void *run, Error *error) {
    return record_frames(&((Run *)run)->recorder, error);
}

static void make_requests(void *context, bool *requests) {
    Run *run = context;
    checkpoint_trigger_request(&run->trigger, simulation_world(run->sim), requests);
}

// Restores a saved state, or starts a new simulation if `saved` is NULL.
static bool open_simulation(Run *run, const SavedState *saved, Error *error) {
    SimulationOptions options = simulation_options(run->options);
    options.logs_queues = true;
    options.observer = (StepObserver){run, write_frames, make_requests};
    run->sim = saved ? simulation_restore(run->options->comm, run->scenario, &options, saved, error)
                     : simulation_create(run->options->comm, run->scenario, &options, error);
    run->recorder.sim = run->sim;
    return run->sim != NULL;
}

static bool record_from_start(Run *run, Error *error) {
    if (!results_open(run->recorder.results, NULL, error)) {
        return false;
    }
    run->stepping_since = clock_seconds();
    return record_start(&run->recorder, error);
}

// The first checkpoint has no state. With it, a run that is killed early can be resumed too.
static bool claim_directory(Run *run, Error *error) {
    const Comm *comm = run->options->comm;
    const char *directory = run->options->directory;
    int lock = comm_rank(comm) == 0 ? directory_claim(directory, error) : -1;
    run->recorder.results = results_create(comm, run->scenario, directory, run->inputs, lock);
    CheckpointDraft draft = new_draft(run);
    return comm_agree(comm, error) && checkpoint_write(&draft, NULL, NULL, error);
}

bool run_scenario(const Scenario *scenario, const RunOptions *options, Summary *summary,
                  Error *error) {
    *summary = (Summary){0};
    // An old result is refused early, but replaced only once the scenario has proved sound.
    if (!results_check_directory(options->comm, options->directory, options->force, error)) {
        return false;
    }
    Run run = run_create(
        scenario, comm_rank(options->comm) == 0 ? input_hash(scenario) : (InputHash){""}, options);
    bool sound = open_simulation(&run, NULL, error) && claim_directory(&run, error) &&
                 record_from_start(&run, error) && step_to_end(&run, error) &&
                 conclude(&run, summary, error);
    run_free(&run);
    return sound;
}

// A checkpoint that could not be read is removed too, since the files will no longer fit it.
static bool tidy_directory(const Run *run, const Checkpoint *checkpoint, int kinds, Error *error) {
    const char *directory = run->options->directory;
    if (comm_rank(run->options->comm) == 0 &&
        directory_tidy(directory, kinds | FILES_IN_DRAFT | FILES_AT_END, error) &&
        checkpoint->damage.status != STATUS_OK) {
        checkpoint_remove_newest(directory);
    }
    return comm_agree(run->options->comm, error);
}

static bool restore_state(Run *run, Checkpoint *checkpoint, Sections *sections, Error *error) {
    SavedState saved = {.sections = sections, .records = &checkpoint->records};
    checkpoint_refuse(checkpoint, &saved.refusal);
    if (!checkpoint_sections(checkpoint, run->scenario, sections)) {
        return checkpoint_refuse(checkpoint, error);
    }
    if (!open_simulation(run, &saved, error)) {
        return false;
    }
    archive_run(run, &run->earlier, sections);
    Results *results = run->recorder.results;
    Archive *files = sections_open(sections, "results");
    return results_check(results, files, error) &&
           (sections_are_valid(sections) || checkpoint_refuse(checkpoint, error)) &&
           tidy_directory(run, checkpoint, 0, error) && results_open(results, files, error);
}

static bool restore(Run *run, Checkpoint *checkpoint, Error *error) {
    if (checkpoint->state.bytes.count == 0) {
        return open_simulation(run, NULL, error) &&
               tidy_directory(run, checkpoint, FILES_THAT_GROW, error) &&
               record_from_start(run, error);
    }
    Sections sections;
    bool restored = restore_state(run, checkpoint, &sections, error);
    sections_free(&sections);
    run->stepping_since = clock_seconds();
    return restored;
}

bool run_resume(Resumption *resumption, const RunOptions *options, Summary *summary, Error *error) {
    *summary = (Summary){0};
    Checkpoint *checkpoint = &resumption->checkpoint;
    Run run = run_create(resumption->scenario, checkpoint->origin.inputs, options);
    run.recorder.results = results_create(options->comm, run.scenario, options->directory,
                                          run.inputs, resumption->lock);
    resumption->lock = -1;
    bool sound = restore(&run, checkpoint, error);
    run.resumes++;
    sound = sound && step_to_end(&run, error) && conclude(&run, summary, error);
    run_free(&run);
    return sound;
}
