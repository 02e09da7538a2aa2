#include "api/starting.h"

#include <string.h>

#include "api/call.h"
#include "api/loading.h"
#include "api/run.h"
#include "api/saved_run.h"
#include "io/checkpoint/resumption.h"
#include "io/checkpoint/writer.h"
#include "io/report/plot.h"
#include "io/results/directory.h"
#include "sim/check.h"

static void announce(const ThrongSimulation *sim, const ThrongCheckpoint *checkpoint) {
    if (sim->options.on_loaded) {
        ThrongOutline outline = outline_of(sim->loaded, sim->inputs);
        sim->options.on_loaded(&outline, checkpoint, sim->options.context);
    }
}

bool start_loading(ThrongSimulation *sim, const ThrongScenario *source, Error *error) {
    sim->loaded = load_scenario(sim->comm, source, error);
    if (sim->loaded) {
        sim->inputs = agreed_input_hash(sim->comm, sim->loaded);
        announce(sim, NULL);
    }
    return sim->loaded != NULL;
}

// The changes are checked now, so that a mistake in the last does not show hours later. This frees
// the scenario's originals.
static bool keep_origin(ThrongSimulation *sim, TextBuffer replay, const char *path, Error *error) {
    if (error->status == STATUS_OK && replay.count > 0) {
        replay_parse(&sim->replay, sim->loaded, replay.items, path, error);
    }
    if (comm_rank(sim->comm) == 0) {
        sim->origin = origin_pack(sim->loaded->originals, sim->inputs, replay);
    }
    originals_free(sim->loaded->originals);
    return comm_agree(sim->comm, error);
}

static bool read_replay(ThrongSimulation *sim, Error *error) {
    const char *path = sim->options.replay;
    TextBuffer text = path ? replay_read(path, error) : (TextBuffer){0};
    bool read = keep_origin(sim, text, path, error);
    free(text.items);
    sim->options.replay = NULL;
    return read;
}

// The first checkpoint has no state. With it, a run that is killed early can be resumed too.
static bool claim_directory(ThrongSimulation *sim, Error *error) {
    const char *directory = sim->options.output;
    sim->lock = comm_rank(sim->comm) == 0 ? directory_claim(directory, error) : -1;
    CheckpointDraft draft = {.comm = sim->comm, .directory = directory, .origin = &sim->origin};
    return comm_agree(sim->comm, error) && checkpoint_write(&draft, NULL, NULL, error);
}

// An old result is refused early, but replaced only once the scenario has proved sound.
bool start_anew(ThrongSimulation *sim, const ThrongScenario *source, Error *error) {
    const char *directory = sim->options.output;
    return start_loading(sim, source, error) && read_replay(sim, error) &&
           (!directory ||
            results_check_directory(sim->comm, directory, sim->options.force, error)) &&
           run_create(sim, error) && (!directory || claim_directory(sim, error)) &&
           run_record_start(sim, error) && run_begin(sim, error);
}

static bool check_is_expected(ThrongSimulation *sim, const Resumption *resumption,
                              const ThrongScenario *expected, Error *error) {
    Scenario *wanted = load_scenario(sim->comm, expected, error);
    if (!wanted) {
        return false;
    }
    const Origin *origin = &resumption->checkpoint.origin;
    bool is_same = strcmp(origin->inputs.text, agreed_input_hash(sim->comm, wanted).text) == 0 &&
                   strcmp(origin->program_version, THRONG_VERSION) == 0 &&
                   sim->loaded->seed == wanted->seed && sim->loaded->fps == wanted->fps;
    scenario_free(wanted);
    return is_same ||
           error_input(error, (SourceLine){sim->options.output, 0},
                       "its checkpoint is of another scenario, or another version of Throng");
}

// A checkpoint that could not be read is removed too, since the files will no longer fit it.
static bool tidy_directory(const ThrongSimulation *sim, const Checkpoint *checkpoint, int kinds,
                           Error *error) {
    if (!run_tidy_directory(sim, kinds, error)) {
        return false;
    }
    if (comm_rank(sim->comm) == 0 && checkpoint->damage.status != STATUS_OK) {
        checkpoint_remove_newest(sim->options.output);
    }
    return true;
}

static bool restore(ThrongSimulation *sim, Checkpoint *checkpoint, Error *error) {
    if (checkpoint->state.bytes.count == 0) {
        return run_create(sim, error) && tidy_directory(sim, checkpoint, FILES_THAT_GROW, error) &&
               run_record_start(sim, error);
    }
    Sections sections;
    SavedState saved = {.sections = &sections, .records = &checkpoint->records};
    checkpoint_refuse(checkpoint, &saved.refusal);
    bool restored =
        (checkpoint_sections(checkpoint, sim->loaded, &sections) ||
         checkpoint_refuse(checkpoint, error)) &&
        saved_run_resume(sim, &saved, error) && tidy_directory(sim, checkpoint, 0, error) &&
        results_open(sim->run.recorder.results, sections_open(&sections, "results"), error);
    sections_free(&sections);
    return restored;
}

static bool resume(ThrongSimulation *sim, Resumption *resumption, const ThrongScenario *expected,
                   Error *error) {
    Checkpoint *checkpoint = &resumption->checkpoint;
    if (resumption->has_ended) {
        return error_wrong_state(error, "the run has ended already, so there is nothing to resume");
    }
    sim->loaded = resumption->scenario;
    sim->lock = resumption->lock;
    sim->inputs = checkpoint->origin.inputs;
    resumption->scenario = NULL;
    resumption->lock = -1;
    if (expected && !check_is_expected(sim, resumption, expected, error)) {
        return false;
    }
    bool is_older = checkpoint->damage.status != STATUS_OK;
    announce(sim, &(ThrongCheckpoint){checkpoint->path, checkpoint->origin.program_version,
                                      is_older ? checkpoint->damage.message : NULL,
                                      checkpoint->state.bytes.count == 0});
    bool restored = keep_origin(sim, checkpoint->origin.replay, "the replayed changes", error) &&
                    restore(sim, checkpoint, error);
    sim->resumes++;
    return restored;
}

bool start_from_checkpoint(ThrongSimulation *sim, const ThrongScenario *expected, Error *error) {
    if (!sim->options.output || sim->options.replay) {
        return error_input(error, (SourceLine){0},
                           "to resume, give the run's directory as 'output', and no 'replay'");
    }
    Resumption resumption;
    bool resumed = resumption_open(sim->comm, &resumption, sim->options.output, error) &&
                   resume(sim, &resumption, expected, error);
    resumption_free(&resumption);
    return resumed && run_begin(sim, error);
}

// The plot is drawn even if the start was refused, since that is when it is needed most.
static void draw_plot(const ThrongSimulation *sim, Marks marks, const char *path,
                      ThrongCheck *check, Error *error) {
    Error own = {0};
    if (comm_rank(sim->comm) == 0) {
        check->has_plot = plot_write(sim->loaded, marks, path, &own);
        check->unreachable = unreachable_area(sim->loaded, marks, -1);
    }
    if (!comm_agree(sim->comm, &own) && error->status == STATUS_OK) {
        *error = own;
    }
}

bool start_to_check(ThrongSimulation *sim, const ThrongScenario *source, const char *plot,
                    ThrongCheck *check, Error *error) {
    if (start_loading(sim, source, error) && plot && comm_rank(sim->comm) == 0) {
        plot_check_path(plot, error);
    }
    if (!comm_agree(sim->comm, error)) {
        return false;
    }
    Marks marks = {0};
    Estimate estimate = {0};
    simulation_check(sim->comm, sim->loaded, sim->options.threads, &estimate, plot ? &marks : NULL,
                     error);
    *check = (ThrongCheck){.tiles = estimate.tiles,
                           .walls = estimate.walls,
                           .route_fields = estimate.route_fields,
                           .memory = estimate.memory};
    if (marks.are_known) {
        draw_plot(sim, marks, plot, check, error);
    }
    free((void *)marks.marks);
    return error->status == STATUS_OK;
}
