// Runs are independent, so the ranks form teams that never talk to each other. They go seed after
// seed, so that a study that is broken off has about as many runs of each variant.
#include "study/study.h"

#include "base/clock.h"
#include "partition/comm.h"
#include "study/digest.h"
#include "study/runs.h"

typedef struct {
    int32_t variant, seed_number;
} Job;

typedef LIST(Job) Jobs;

// All ranks load every variant, so that a slip in the last shows before hours are spent on the
// first.
static bool load_variants(Design *design, Problem *problem) {
    for (Variant *variant = design->variants; variant < design->variants + design->variant_count;
         variant++) {
        Scenario *scenario = design_load(design, variant, 0, problem);
        if (scenario && comm_rank() == 0) {
            variant->inputs = input_hash(scenario);
        }
        scenario_free(scenario);
        if (!comm_agree(problem)) {
            design_blame(variant, problem);
            return false;
        }
    }
    return true;
}

// The order turns from seed to seed, or else one part or team would get all of a slow variant.
static Job job_at(const Design *design, int number) {
    int seed_number = number / design->variant_count;
    return (Job){(number + seed_number) % design->variant_count, seed_number};
}

// On rank 0. Returns how many of the part's runs are done.
static int list_jobs(const Design *design, const StudyOptions *options, Jobs *jobs,
                     Problem *problem) {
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
            problem_input(problem, (Source){options->run.directory, 0},
                          "holds runs of variant '%s' from before its scenario, a file that it "
                          "names, or Throng changed; "
                          "repeat those with --force, or choose another directory with -o",
                          variant->name);
        } else if (state != RUN_DONE) {
            LIST_PUSH(*jobs, job);
        }
        done += state == RUN_DONE;
        has_outdated |= state == RUN_OUTDATED;
    }
    if (has_outdated && options->run.force) { // so that the figures never outlive their runs
        json_decref(digest_write(design, options->run.directory, problem));
    }
    return done;
}

static int team_count(const StudyOptions *options) {
    return comm_size() / options->ranks_per_run;
}

static bool share_jobs(const Design *design, const StudyOptions *options, Jobs *jobs,
                       Problem *problem) {
    if (comm_rank() == 0 && digest_check_directory(options->run.directory, problem)) {
        int done = list_jobs(design, options, jobs, problem);
        if (problem->status == STATUS_OK) {
            options->on_start(design, (int)jobs->count, done, team_count(options));
        }
    }
    if (!comm_agree(problem)) {
        return false;
    }
    comm_broadcast(&jobs->count, sizeof jobs->count);
    comm_broadcast(LIST_RESERVE(*jobs, jobs->count + 1), jobs->count * sizeof(Job));
    return true;
}

// Collective within a team.
static bool do_job(const Design *design, const StudyOptions *options, const Jobs *jobs, int number,
                   Problem *problem) {
    Job job = jobs->items[number];
    const Variant *variant = design->variants + job.variant;
    char *directory = run_directory(design, variant, job.seed_number, options->run.directory);
    RunOptions run = options->run;
    run.directory = directory;
    run.force = true; // over what a run that was broken off left
    run.started = clock_seconds();
    Scenario *scenario = design_load(design, variant, job.seed_number, problem);
    Summary summary = {0};
    bool finished = comm_agree(problem) && run_scenario(scenario, &run, &summary, problem);
    if (!finished) {
        design_blame(variant, problem);
        problem->order = number;
    }
    if (comm_rank() == 0) {
        options->on_run(&(RunNews){variant, design->seeds[job.seed_number], number + 1,
                                   (int)jobs->count, finished ? &summary : NULL, problem});
    }
    scenario_free(scenario);
    free(directory);
    return finished;
}

// The teams meet once, when each variant has had a run. So one that cannot start stops them all.
static bool do_jobs(const Design *design, const StudyOptions *options, const Jobs *jobs,
                    Problem *problem) {
    int teams = team_count(options);
    int team = comm_rank() / options->ranks_per_run;
    int trial = (design->variant_count + teams - 1) / teams * teams;
    int ends[] = {trial < (int)jobs->count ? trial : (int)jobs->count, (int)jobs->count};
    int number = team;
    for (int round = 0; round < 2 && comm_agree(problem); round++) {
        comm_split(team);
        while (number < ends[round] && do_job(design, options, jobs, number, problem)) {
            number += teams;
        }
        comm_rejoin();
    }
    return comm_agree(problem);
}

bool study_run(Design *design, const StudyOptions *options, json_t **digest, Problem *problem) {
    *digest = NULL;
    if (comm_size() % options->ranks_per_run != 0) {
        return problem_input(
            problem, (Source){"--ranks-per-run", 0},
            "%d ranks do not make teams of %d; start a multiple of that with mpirun -n",
            comm_size(), options->ranks_per_run);
    }
    Jobs jobs = {0};
    bool sound = load_variants(design, problem) && share_jobs(design, options, &jobs, problem) &&
                 do_jobs(design, options, &jobs, problem);
    free(jobs.items);
    if (sound && comm_rank() == 0) {
        *digest = digest_write(design, options->run.directory, problem);
    }
    return comm_agree(problem);
}
