// Runs are independent, so the ranks form teams that never talk to each other. They go seed after
// seed, so that a study that is broken off has about as many runs of each variant.
#include "app/study/study.h"

#include <string.h>

#include "api/checkpoint_trigger.h"
#include "app/study/digest.h"
#include "app/study/runs.h"
#include "core/base/clock.h"
#include "io/results/directory.h"
#include "partition/comm/comm.h"

typedef struct {
    int32_t variant, seed_number;
} Job;

typedef LIST(Job) Jobs;

// All ranks load every variant, so that a mistake in the last shows before hours are spent on the
// first.
static bool load_variants(const Comm *comm, Design *design, Error *error) {
    for (Variant *variant = design->variants; variant < design->variants + design->variant_count;
         variant++) {
        Scenario *scenario = design_load(design, variant, 0, error);
        if (scenario && comm_rank(comm) == 0) {
            variant->inputs = input_hash(scenario);
        }
        scenario_free(scenario);
        if (!comm_agree(comm, error)) {
            design_name_in_error(variant, error);
            return false;
        }
    }
    return true;
}

// The order of the variants rotates from seed to seed, or one part or team would get all runs of a
// slow variant.
static Job job_at(const Design *design, int number) {
    int seed_number = number / design->variant_count;
    return (Job){(number + seed_number) % design->variant_count, seed_number};
}

// Only rank 0 calls this. It returns how many of the part's runs are done.
static int list_jobs(const Design *design, const StudyOptions *options, Jobs *jobs, Error *error) {
    int done = 0;
    bool has_outdated = false;
    for (int number = options->part - 1; number < design->seed_count * design->variant_count;
         number += options->parts) {
        Job job = job_at(design, number);
        const Variant *variant = design->variants + job.variant;
        json_t *summary = NULL;
        RunState state =
            run_state(design, variant, job.seed_number, options->run.directory, &summary);
        json_decref(summary);
        if (state == RUN_OUTDATED && !options->run.force) {
            error_input(error, (SourceLine){options->run.directory, 0},
                        "holds runs of variant '%s' from before its scenario, a file that it "
                        "names, or Throng changed, or whose summary.json cannot be read; "
                        "repeat those with --force, or choose another directory with -o",
                        variant->name);
        } else if (state != RUN_DONE) {
            LIST_PUSH(*jobs, job);
        }
        done += state == RUN_DONE;
        has_outdated |= state == RUN_OUTDATED;
    }
    if (has_outdated && options->run.force) { // The figures must never outlive their runs.
        json_decref(digest_write(design, options->run.directory, error));
    }
    return done;
}

static int team_count(const StudyOptions *options) {
    return comm_size(options->run.comm) / options->ranks_per_run;
}

static bool share_jobs(const Design *design, const StudyOptions *options, Jobs *jobs,
                       Error *error) {
    const Comm *comm = options->run.comm;
    if (comm_rank(comm) == 0 && digest_check_directory(options->run.directory, error)) {
        int done = list_jobs(design, options, jobs, error);
        if (error->status == STATUS_OK) {
            options->on_start(design, (int)jobs->count, done, team_count(options));
        }
    }
    if (!comm_agree(comm, error)) {
        return false;
    }
    comm_broadcast(comm, &jobs->count, sizeof jobs->count);
    comm_broadcast(comm, LIST_RESERVE(*jobs, jobs->count + 1), jobs->count * sizeof(Job));
    return true;
}

// What a team knows from run to run.
typedef struct {
    const Design *design;
    const StudyOptions *options;
    const Jobs *jobs;
    int runs;           // that it has begun
    double setup_time;  // s, the longest
    int64_t is_stopped; // 1 once it has left a run undone on request
} Team;

// Only the team's first rank calls this.
static bool is_same_run(const Resumption *resumption, const Scenario *scenario) {
    const Origin *origin = &resumption->checkpoint.origin;
    return strcmp(origin->inputs.text, input_hash(scenario).text) == 0 &&
           strcmp(origin->program_version, THRONG_VERSION) == 0 &&
           resumption->scenario->seed == scenario->seed &&
           resumption->scenario->fps == scenario->fps;
}

// Collective within a team. Returns false if there is no checkpoint. If there is one that cannot be
// used, it also sets `*refusal`.
static bool try_to_resume(const Scenario *scenario, const RunOptions *options, Summary *summary,
                          Error *refusal) {
    const Comm *comm = options->comm;
    bool has_checkpoint = comm_rank(comm) == 0 && directory_is_resumable(options->directory);
    comm_broadcast(comm, &has_checkpoint, sizeof has_checkpoint);
    if (!has_checkpoint) {
        return false;
    }
    Resumption resumption;
    if (resumption_open(comm, &resumption, options->directory, refusal) && comm_rank(comm) == 0 &&
        (resumption.has_ended || !is_same_run(&resumption, scenario))) {
        error_input(refusal, (SourceLine){options->directory, 0},
                    "its checkpoint is of another scenario, or another version of Throng");
    }
    bool resumed = comm_agree(comm, refusal) && run_resume(&resumption, options, summary, refusal);
    if (resumed) {
        *refusal = resumption.checkpoint.damage;
    }
    resumption_free(&resumption);
    return resumed;
}

// A run that cannot be resumed starts anew, so that it does not block the study.
static bool run_or_resume(const Scenario *scenario, const RunOptions *options, Summary *summary,
                          Error *damage, Error *error) {
    if (try_to_resume(scenario, options, summary, damage)) {
        return true;
    }
    if (damage->status == STATUS_FAILURE) {
        *error = *damage;
        *damage = (Error){0};
        return false;
    }
    return run_scenario(scenario, options, summary, error);
}

// Collective within a team.
static bool do_job(const Comm *comm, Team *team, int number, Error *error) {
    const Design *design = team->design;
    Job job = team->jobs->items[number];
    const Variant *variant = design->variants + job.variant;
    RunOptions run = team->options->run;
    char *directory = run_directory(design, variant, job.seed_number, run.directory);
    run.comm = comm;
    run.directory = directory;
    run.force = true; // to replace what a run that was broken off left
    run.started = clock_seconds();
    Scenario *scenario = design_load(design, variant, job.seed_number, error);
    Summary summary = {0};
    Error damage = {0};
    bool sound = comm_agree(comm, error) && run_or_resume(scenario, &run, &summary, &damage, error);
    if (!sound) {
        design_name_in_error(variant, error);
        error->order = number;
    }
    if (comm_rank(comm) == 0) {
        team->options->on_run(&(RunReport){variant, design->seeds[job.seed_number], number + 1,
                                           (int)team->jobs->count, sound ? &summary : NULL, error,
                                           &damage});
    }
    team->runs++;
    team->setup_time = fmax(team->setup_time, summary.setup_time / (double)(summary.resumes + 1));
    team->is_stopped = summary.is_stopped;
    scenario_free(scenario);
    free(directory);
    return sound;
}

// Collective within a team. A run cannot stop during its start-up, so none begins without the time
// for that.
static bool may_begin(const Comm *comm, Team *team) {
    team->is_stopped |=
        team->runs > 0 && checkpoint_trigger_should_stop(&team->options->run, 3 * team->setup_time);
    comm_highest(comm, &team->is_stopped, 1);
    return !team->is_stopped;
}

// The teams synchronise once, after as many runs as there are variants. So a variant that cannot
// start usually stops them all early.
static bool do_jobs(const Comm *comm, Team *team, Error *error) {
    int teams = team_count(team->options);
    int own = comm_rank(comm) / team->options->ranks_per_run;
    int count = (int)team->jobs->count;
    int trial = (team->design->variant_count + teams - 1) / teams * teams;
    int ends[] = {trial < count ? trial : count, count};
    int number = own;
    for (int round = 0; round < 2 && comm_agree(comm, error); round++) {
        Comm *team_comm = comm_split(comm, own);
        while (number < ends[round] && may_begin(team_comm, team) &&
               do_job(team_comm, team, number, error)) {
            number += teams;
        }
        comm_free(team_comm);
        comm_highest(comm, &team->is_stopped, 1);
    }
    return comm_agree(comm, error);
}

bool study_run(Design *design, const StudyOptions *options, json_t **digest, bool *is_stopped,
               Error *error) {
    const Comm *comm = options->run.comm;
    *digest = NULL;
    if (comm_size(comm) % options->ranks_per_run != 0) {
        return error_input(
            error, (SourceLine){"--ranks-per-run", 0},
            "%d ranks do not make teams of %d; start a multiple of that with mpirun -n",
            comm_size(comm), options->ranks_per_run);
    }
    Jobs jobs = {0};
    Team team = {.design = design, .options = options, .jobs = &jobs};
    bool sound = load_variants(comm, design, error) && share_jobs(design, options, &jobs, error) &&
                 do_jobs(comm, &team, error);
    *is_stopped = team.is_stopped;
    free(jobs.items);
    if (sound && comm_rank(comm) == 0) {
        *digest = digest_write(design, options->run.directory, error);
    }
    return comm_agree(comm, error);
}
