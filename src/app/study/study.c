// Runs are independent, so the ranks form teams that never talk to each other. They go seed after
// seed, so that a study that is broken off has about as many runs of each variant.
#include "app/study/study.h"

#include <math.h>
#include <string.h>

#include "app/study/digest.h"
#include "app/study/runs.h"
#include "io/results/directory.h"

typedef struct {
    int32_t variant, seed_number;
} Job;

typedef LIST(Job) Jobs;

// All ranks load every variant, so that a mistake in the last shows before hours are spent on the
// first.
static bool load_variants(const Comm *comm, Design *design, Error *error) {
    ThrongOptions options = client_options(throng_default_options(), comm);
    for (Variant *variant = design->variants; variant < design->variants + design->variant_count;
         variant++) {
        Pool pool = {0};
        ThrongScenario scenario = design_scenario(design, variant, 0, &pool);
        ThrongOutline outline = {0};
        bool loaded = ASK(error, throng_outline(&scenario, &options, &outline, &reported));
        memcpy(variant->input_hash, outline.input_hash, sizeof variant->input_hash);
        pool_release(&pool);
        if (!loaded) {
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
        RunState state = run_state(design, variant, job.seed_number, options->run.output, &summary);
        json_decref(summary);
        if (state == RUN_OUTDATED && !options->run.force) {
            error_input(error, (SourceLine){options->run.output, 0},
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
        json_decref(digest_write(design, options->run.output, error));
    }
    return done;
}

static int team_count(const StudyOptions *options) {
    return comm_size(options->comm) / options->ranks_per_run;
}

static bool share_jobs(const Design *design, const StudyOptions *options, Jobs *jobs,
                       Error *error) {
    const Comm *comm = options->comm;
    if (comm_rank(comm) == 0 && digest_check_directory(options->run.output, error)) {
        int done = list_jobs(design, options, jobs, error);
        if (error->status == STATUS_OK) {
            options->on_start(design, (int)jobs->count, done, team_count(options));
        }
    }
    if (!comm_agree(comm, error)) {
        return false;
    }
    COMM_BROADCAST_LIST(comm, *jobs);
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

static void note_damage(const ThrongOutline *outline, const ThrongCheckpoint *checkpoint,
                        void *damage) {
    (void)outline;
    if (checkpoint && checkpoint->damage) {
        error_failure(damage, "%s", checkpoint->damage);
    }
}

// Collective within a team. A run that cannot be resumed starts anew, so that it does not block the
// study, and `*damage` then says why. Returns NULL on an error.
static ThrongSimulation *resume_or_start(const Comm *comm, const ThrongScenario *scenario,
                                         ThrongOptions options, Error *damage, Error *error) {
    bool has_checkpoint = comm_rank(comm) == 0 && directory_is_resumable(options.output);
    comm_broadcast(comm, &has_checkpoint, sizeof has_checkpoint);
    ThrongSimulation *sim = NULL;
    Error refusal = {0};
    options.on_loaded = note_damage;
    options.context = damage;
    if (has_checkpoint && ASK(&refusal, sim = throng_resume(scenario, &options, &reported))) {
        return sim;
    }
    *damage = (Error){0};
    *(refusal.status == STATUS_FAILURE ? error : damage) = refusal;
    if (refusal.status != STATUS_FAILURE) {
        options = client_options(options, comm);
        ASK(error, sim = throng_create(scenario, &options, &reported));
    }
    return sim;
}

// Collective within a team.
static bool do_job(const Comm *comm, Team *team, int number, Error *error) {
    const Design *design = team->design;
    Job job = team->jobs->items[number];
    const Variant *variant = design->variants + job.variant;
    Pool pool = {0};
    ThrongScenario scenario = design_scenario(design, variant, job.seed_number, &pool);
    ThrongOptions options = client_options(team->options->run, comm);
    options.output =
        pool_keep(&pool, run_directory(design, variant, job.seed_number, options.output));
    options.force = true; // to replace what a run that was broken off left
    double began = client_seconds();
    Error damage = {0};
    ThrongSimulation *sim = resume_or_start(comm, &scenario, options, &damage, error);
    team->setup_time = fmax(team->setup_time, client_seconds() - began);
    Outcome outcome = {0};
    bool sound = sim && client_run(sim, &outcome, error);
    if (!sound) {
        design_name_in_error(variant, error);
        error->order = number;
    }
    if (comm_rank(comm) == 0) {
        team->options->on_run(&(RunReport){variant, design->seeds[job.seed_number], number + 1,
                                           (int)team->jobs->count, sound ? &outcome : NULL, error,
                                           &damage});
    }
    team->runs++;
    team->is_stopped = outcome.status.is_stopped;
    json_decref(outcome.summary);
    pool_release(&pool);
    return sound;
}

// Collective within a team. A run cannot stop during its start-up, so none begins without the time
// for that.
static bool may_begin(const Comm *comm, Team *team) {
    team->is_stopped |=
        team->runs > 0 && client_should_stop(&team->options->run, 3 * team->setup_time);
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
    const Comm *comm = options->comm;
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
        *digest = digest_write(design, options->run.output, error);
    }
    return comm_agree(comm, error);
}
