#include "api/saved_run.h"

#include "api/call.h"
#include "api/changes/change.h"
#include "api/run.h"
#include "core/base/clock.h"
#include "io/checkpoint/writer.h"
#include "io/results/directory.h"

struct ThrongState {
    int64_t serial;   // of its simulation
    Archive sections; // packed
    TextBuffer records;
    MemoryFiles files;
};

// Checkpoints before format 5 have no such section, and were not steered.
static void archive_steering(Run *run, Sections *sections) {
    Archive *archive = sections_open(sections, "steering");
    if (archive->is_reading && !archive_has_more(archive)) {
        return;
    }
    amendments_archive(run->steered.amendments, archive);
    ARCHIVE_LIST(archive, run->changes);
    ARCHIVE_LIST(archive, run->guidance);
    ARCHIVE(archive, run->replayed);
    ARCHIVE(archive, run->idle_steps);
    ARCHIVE(archive, run->is_cut_short);
}

static void archive_costs(ThrongSimulation *sim, Costs *costs, Sections *sections) {
    Archive *archive = sections_open(sections, "run");
    ARCHIVE(archive, sim->resumes);
    ARCHIVE(archive, *costs);
}

// This syncs the files that grow, so that nothing that is saved is ahead of them.
static bool write_sections(ThrongSimulation *sim, Sections *sections, Error *error) {
    Run *run = &sim->run;
    backend_enter(world_of(sim)->backend, PHASE_CHECKPOINT);
    Costs costs =
        costs_until_now(&sim->earlier, run->steered.sim, sim->started, sim->stepping_since);
    simulation_archive(run->steered.sim, sections);
    recorder_archive(&run->recorder, sections_open(sections, "recorder"));
    archive_costs(sim, &costs, sections);
    archive_steering(run, sections);
    return !run->recorder.results ||
           results_save(run->recorder.results, sections_open(sections, "results"), error);
}

bool saved_run_checkpoint(ThrongSimulation *sim, Error *error) {
    double began = clock_seconds();
    Sections sections = {0};
    if (write_sections(sim, &sections, error)) {
        CheckpointDraft draft = {
            .comm = sim->comm, .directory = sim->options.output, .origin = &sim->origin};
        checkpoint_write(&draft, sim->run.steered.sim, &sections, error);
    }
    sections_free(&sections);
    backend_enter(world_of(sim)->backend, PHASE_NONE);
    checkpoint_trigger_reset(&sim->trigger, began);
    return error->status == STATUS_OK;
}

static bool check_sections(const SavedState *saved, Error *error) {
    if (error->status == STATUS_OK && !sections_are_valid(saved->sections)) {
        *error = saved->refusal;
    }
    return error->status == STATUS_OK;
}

// The run needs run_free in any case.
static bool read_run(ThrongSimulation *sim, const SavedState *saved, Run *run, Error *error) {
    Amendments *amendments = run->steered.amendments = amendments_create(sim->loaded);
    archive_steering(run, saved->sections);
    if (!check_sections(saved, error) || !change_restore_guidance(sim, run, error)) {
        return false;
    }
    SimulationOptions options = run_simulation_options(sim);
    run->steered.sim = simulation_restore(sim->comm, &amendments->scenario, &options, saved, error);
    if (!run->steered.sim) {
        return false;
    }
    run->recorder =
        (Recorder){.sim = run->steered.sim, .results = run_new_results(sim, &amendments->scenario)};
    recorder_archive(&run->recorder, sections_open(saved->sections, "recorder"));
    return true;
}

static bool check_files(const Run *run, const SavedState *saved, Error *error) {
    Results *results = run->recorder.results;
    return !results || results_check(results, sections_open(saved->sections, "results"), error);
}

bool saved_run_resume(ThrongSimulation *sim, const SavedState *saved, Error *error) {
    if (!read_run(sim, saved, &sim->run, error)) {
        return false;
    }
    archive_costs(sim, &sim->earlier, saved->sections);
    return check_files(&sim->run, saved, error) && check_sections(saved, error);
}

static bool checkpoint(ThrongSimulation *sim, Error *error) {
    if (!sim->options.output) {
        return error_wrong_state(error, "a checkpoint needs an output directory; save the state "
                                        "in memory instead");
    }
    return saved_run_checkpoint(sim, error);
}

bool throng_checkpoint(ThrongSimulation *sim, ThrongError *error) {
    return CALL(sim, WHILE_LIVE, error, checkpoint(sim, &call.error));
}

// A state may outlive its simulation, even one that runs out of memory.
static void disown(ThrongState *state) {
    memory_disown(state->sections.bytes.items);
    memory_disown(state->records.items);
    for (size_t f = 0; f < state->files.count; f++) {
        memory_disown(state->files.items[f].bytes.items);
    }
}

// As from a checkpoint, every rank will read rank 0's sections.
static ThrongState *save(ThrongSimulation *sim, Error *error) {
    ThrongState *state = NEW(ThrongState, 1);
    Sections sections = {0};
    bool saved = write_sections(sim, &sections, error) &&
                 simulation_copy_records(sim->run.steered.sim, true, &state->records, error);
    backend_enter(world_of(sim)->backend, PHASE_NONE);
    state->serial = sim->serial;
    state->sections = sections_pack(&sections);
    sections_free(&sections);
    COMM_BROADCAST_LIST(sim->comm, state->sections.bytes);
    state->files = memory_files_copy(&sim->files);
    if (!saved) {
        throng_state_free(state);
        return NULL;
    }
    disown(state);
    return state;
}

ThrongState *throng_save(ThrongSimulation *sim, ThrongError *error) {
    ThrongState *state = NULL;
    return CALL(sim, WHILE_LIVE, error, state = save(sim, &call.error)) ? state : NULL;
}

void throng_state_free(ThrongState *state) {
    if (state) {
        free(state->sections.bytes.items);
        free(state->records.items);
        memory_files_free(&state->files);
        free(state);
    }
}

// A finished run has let go of its directory.
static bool hold_directory(ThrongSimulation *sim, Error *error) {
    if (sim->options.output && comm_rank(sim->comm) == 0 && sim->lock < 0) {
        sim->lock = directory_hold(sim->options.output, error);
    }
    return comm_agree(sim->comm, error);
}

static bool check_is_in_past(const ThrongSimulation *sim, const Run *run, const SavedState *saved,
                             Error *error) {
    return check_files(run, saved, &(Error){0}) ||
           error_input(
               error, (SourceLine){sim->options.output, 0},
               "its files do not reach back to that state, because an earlier one has been "
               "restored since or they were changed; without an output directory, any state "
               "can be restored");
}

// The checkpoints go first, since they would be ahead of the files.
static bool reopen_files(ThrongSimulation *sim, const ThrongState *state, Sections *sections,
                         Error *error) {
    const char *directory = sim->options.output;
    Results *results = sim->run.recorder.results;
    memory_files_free(&sim->files);
    sim->files = memory_files_copy(&state->files);
    if (directory && comm_rank(sim->comm) == 0) {
        checkpoint_remove_all(directory);
    }
    return (!directory || run_tidy_directory(sim, 0, error)) &&
           (!results || results_open(results, sections_open(sections, "results"), error)) &&
           (!directory || saved_run_checkpoint(sim, error));
}

static void replace_run(ThrongSimulation *sim, const ThrongState *state, SavedState *saved,
                        Error *error) {
    Run run = {0};
    if (!hold_directory(sim, error) || !read_run(sim, saved, &run, error) ||
        !check_is_in_past(sim, &run, saved, error)) {
        run_free(&run);
        return;
    }
    simulation_carry_times(sim->run.steered.sim, run.steered.sim);
    run_free(&sim->run);
    sim->run = run;
    sim->status = (ThrongStatus){0};
    sim->condition = reopen_files(sim, state, saved->sections, error) ? IS_LIVE : HAS_FAILED;
}

static void restore(ThrongSimulation *sim, const ThrongState *state, Error *error) {
    if (!require_argument(state, "the state", error)) {
        return;
    }
    if (state->serial != sim->serial) {
        error_input(error, (SourceLine){0}, "the state was saved from another simulation");
        return;
    }
    Archive packed = {.bytes = state->sections.bytes, .is_reading = true};
    Sections sections = sections_unpack(&packed);
    TextBuffer records = {0};
    text_add_bytes(&records, state->records.items, state->records.count);
    SavedState saved = {.sections = &sections, .records = &records};
    error_failure(&saved.refusal, "internal error: a saved state does not fit its simulation");
    replace_run(sim, state, &saved, error);
    if (sim->condition == IS_FINISHED) {
        run_release_directory(sim);
    }
    free(records.items);
    sections_free(&sections);
}

bool throng_restore(ThrongSimulation *sim, const ThrongState *state, ThrongError *error) {
    return CALL(sim, WHILE_LIVE | ONCE_FINISHED | AFTER_FAILURE, error,
                restore(sim, state, &call.error));
}
