#include "sim/run.h"

#include <stdio.h>

#include "base/clock.h"
#include "output/directory.h"
#include "partition/comm.h"
#include "sim/alarm.h"
#include "sim/balancer.h"
#include "sim/census.h"
#include "sim/costs.h"
#include "sim/finish.h"
#include "sim/recorder.h"
#include "sim/snapshot.h"
#include "sim/start.h"

typedef struct {
    const RunOptions *options;
    Summary *summary;
    World world;
    Recorder recorder;
    Balancer balancer;
    Alarm alarm;
    InputHash inputs;    // on rank 0
    PackedOrigin origin; // the same

    Costs earlier;         // of the sittings before this one
    double stepping_since; // s
} Run;

static void report_progress(const Run *run) {
    const World *world = &run->world;
    if (run->options->on_progress) {
        Progress progress = {(double)world->steps * world->scenario->step,
                             clock_seconds() - run->stepping_since, run->summary->people,
                             run->summary->inside, world->backend->name};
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
static bool write_checkpoint(Run *run, Problem *problem) {
    double began = clock_seconds();
    backend_enter(run->world.backend, PHASE_CHECKPOINT);
    Costs costs =
        costs_until_now(&run->earlier, &run->world, run->options->started, run->stepping_since);
    Archive state = {0};
    snapshot_archive(&run->world, &state);
    archive_run(run, &costs, &state);
    if (results_save(run->recorder.results, &state, problem)) {
        CheckpointDraft draft = new_draft(run);
        snapshot_write(&run->world, &draft, &state, problem);
        checkpoint_commit(&draft, problem);
    }
    free(state.bytes.items);
    alarm_reset(&run->alarm, began);
    return problem->status == STATUS_OK;
}

static bool has_ended(const Run *run) {
    return run->summary->inside == 0 || (run->world.steps > 0 && world_is_at_limit(&run->world));
}

static bool take_step(Run *run, Problem *problem) {
    World *world = &run->world;
    run->summary->agent_steps += world->inside;
    world_advance(world);
    if (!record_frames(&run->recorder, problem)) {
        return false;
    }
    world_settle(world);
    alarm_wish(&run->alarm, world);
    return count_people(world, run->summary, problem) &&
           record_sample(&run->recorder, has_ended(run), problem);
}

static bool prepare_next_step(Run *run, Problem *problem) {
    const int64_t *wishes = run->world.wishes;
    run->summary->is_stopped = wishes[WISH_STOP] > 0;
    if (run->summary->is_stopped) {
        return write_checkpoint(run, problem);
    }
    return (wishes[WISH_CHECKPOINT] == 0 || write_checkpoint(run, problem)) &&
           balancer_look(&run->balancer, &run->summary->balance, problem);
}

// The last files take a while, and cannot be interrupted.
static bool prepare_end(Run *run, Problem *problem) {
    int64_t wishes = run->world.wishes[WISH_STOP] || alarm_fears_ending(&run->alarm);
    comm_highest(&wishes, 1);
    return !wishes || write_checkpoint(run, problem);
}

static bool step_to_end(Run *run, Problem *problem) {
    bool sound = true;
    run->alarm = alarm_create(&run->world, run->options, run->earlier.setup);
    balancer_create(&run->balancer, &run->world, run->options->rebalance);
    report_progress(run);
    while (sound && !has_ended(run) && !run->summary->is_stopped) {
        sound = take_step(run, problem) &&
                (has_ended(run) ? prepare_end(run, problem) : prepare_next_step(run, problem));
        report_progress(run);
    }
    backend_enter(run->world.backend, PHASE_NONE);
    balancer_free(&run->balancer);
    free(run->recorder.rows.items);
    run->recorder.rows.items = NULL;
    return sound;
}

static bool conclude(Run *run, Problem *problem) {
    World *world = &run->world;
    Summary *summary = run->summary;
    summary->backend = world->backend->name;
    snprintf(summary->simd, sizeof summary->simd, "%s", world->backend->simd);
    summary->steps = world->steps;
    summary->simulated_time = (double)world->steps * world->scenario->step;
    Costs costs = costs_until_now(&run->earlier, world, run->options->started, run->stepping_since);
    costs_summarise(&costs, world, summary);
    if (summary->is_stopped) {
        return true;
    }
    bool finished = finish_run(world, run->recorder.results, summary, problem);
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
    run->recorder.world = &run->world;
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
    world_free(&run->world);
    packed_origin_free(&run->origin);
    free(run);
}

// For a world at its start.
static bool record_from_start(Run *run, Problem *problem) {
    World *world = &run->world;
    if (!results_open(run->recorder.results, NULL, problem)) {
        return false;
    }
    mapper_create(&world->mapper, &world->site, world->backend);
    run->stepping_since = clock_seconds();
    return count_people(world, run->summary, problem) && record_start(&run->recorder, problem);
}

// The first checkpoint has no state. With it, a run that is killed early can be resumed too.
static bool claim_directory(Run *run, Problem *problem) {
    const Scenario *scenario = run->world.scenario;
    const char *directory = run->options->directory;
    int lock = comm_rank() == 0 ? directory_claim(directory, problem) : -1;
    run->recorder.results = results_create(scenario, directory, run->inputs, lock);
    if (!comm_agree(problem)) {
        return false;
    }
    CheckpointDraft draft = new_draft(run);
    checkpoint_begin(&draft, NULL, 0, problem);
    return checkpoint_commit(&draft, problem);
}

bool run_scenario(const Scenario *scenario, const RunOptions *options, Summary *summary,
                  Problem *problem) {
    // Refused early, but replaced only once the scenario has proved sound.
    if (!results_check_directory(options->directory, options->force, problem)) {
        return false;
    }
    Run *run = run_create(scenario, comm_rank() == 0 ? input_hash(scenario) : (InputHash){""},
                          options, summary);
    bool sound = start_world(&run->world, scenario, options, problem) &&
                 claim_directory(run, problem) && record_from_start(run, problem) &&
                 step_to_end(run, problem) && conclude(run, problem);
    run_free(run);
    return sound;
}

// A checkpoint that could not be read goes too, since the files will no longer fit it.
static bool tidy_directory(const Run *run, const Checkpoint *checkpoint, int kinds,
                           Problem *problem) {
    const char *directory = run->options->directory;
    if (comm_rank() == 0 &&
        directory_tidy(directory, kinds | FILES_IN_DRAFT | FILES_AT_END, problem) &&
        checkpoint->damage.status != STATUS_OK) {
        checkpoint_remove_newest(directory);
    }
    return comm_agree(problem);
}

static bool restore(Run *run, const Scenario *scenario, Checkpoint *checkpoint, Problem *problem) {
    Archive *state = &checkpoint->state;
    Results *results = run->recorder.results;
    if (state->bytes.count == 0) {
        return start_world(&run->world, scenario, run->options, problem) &&
               tidy_directory(run, checkpoint, FILES_THAT_GROW, problem) &&
               record_from_start(run, problem);
    }
    if (!start_world_again(&run->world, scenario, run->options, checkpoint, problem)) {
        return false;
    }
    archive_run(run, &run->earlier, state);
    bool restored = results_check(results, state, problem) &&
                    (!state->is_unfit || checkpoint_refuse(checkpoint, problem)) &&
                    tidy_directory(run, checkpoint, 0, problem) &&
                    results_open(results, state, problem);
    run->stepping_since = clock_seconds();
    return restored;
}

bool run_again(Resumption *resumption, const RunOptions *options, Summary *summary,
               Problem *problem) {
    const Scenario *scenario = resumption->scenario;
    Checkpoint *checkpoint = &resumption->checkpoint;
    Run *run = run_create(scenario, checkpoint->origin.inputs, options, summary);
    run->recorder.results =
        results_create(scenario, options->directory, run->inputs, resumption->lock);
    resumption->lock = -1;
    bool sound = restore(run, scenario, checkpoint, problem);
    summary->resumes++;
    sound = sound && step_to_end(run, problem) && conclude(run, problem);
    run_free(run);
    return sound;
}
