// The public functions that make and destroy a simulation, or that need one only for a moment.
#include <string.h>
#include <unistd.h>

#include "api/call.h"
#include "api/loading.h"
#include "api/run.h"
#include "api/starting.h"
#include "core/base/clock.h"
#include "io/report/report.h"
#include "sim/start/machine.h"

enum { MOST_THREADS = 1024 };

const char *throng_version(void) {
    return THRONG_VERSION;
}

void throng_free(char *text) {
    free(text);
}

ThrongOptions throng_default_options(void) {
    return (ThrongOptions){.trajectory_memory = 100000000, .checkpoint_interval = 600};
}

// Returns NULL if there is none.
static const char *fault_of(const ThrongOptions *options) {
    if (options->threads < 0 || options->threads > MOST_THREADS) {
        return "'threads' must be from 1 to 1024, or 0 for the rank's share of the cores";
    }
    if ((unsigned)options->backend > THRONG_BACKEND_CUDA) {
        return "'backend' is none of auto, cpu and cuda";
    }
    if (!(options->checkpoint_interval >= 0 && options->wall_time >= 0 && options->stop_at >= 0)) {
        return "'checkpoint_interval', 'wall_time' and 'stop_at' must be at least 0";
    }
    if (options->rebalance < THRONG_REBALANCE_OFF || options->machine_rank < 0 ||
        options->machine_ranks < 0) {
        return "'rebalance', 'machine_ranks' or 'machine_rank' is negative";
    }
    if (options->output && (options->no_results || !*options->output)) {
        return "'output' must name a directory, and cannot go with 'no_results'";
    }
    return NULL;
}

// The options are checked after the ranks have joined, so that they refuse them together.
static bool join_ranks(ThrongSimulation *sim, const ThrongOptions *given, Error *error) {
    ThrongOptions options = given ? *given : throng_default_options();
    sim->comm = options.uses_mpi ? comm_from_fortran(options.communicator, error) : comm_alone();
    if (sim->comm && fault_of(&options)) {
        error_input(error, (SourceLine){0}, "%s", fault_of(&options));
    }
    if (!sim->comm || !comm_agree(sim->comm, error)) {
        return false;
    }
    if (options.machine_ranks > 0) {
        comm_share_node(sim->comm, options.machine_ranks, options.machine_rank);
    }
    options.threads = options.threads > 0 ? options.threads : machine_default_threads(sim->comm);
    ThrongOptions usual = throng_default_options();
    if (options.checkpoint_interval == 0) {
        options.checkpoint_interval = usual.checkpoint_interval;
    }
    if (options.trajectory_memory == 0) {
        options.trajectory_memory = usual.trajectory_memory;
    }
    options.output = options.output ? memory_copy_text(options.output) : NULL;
    sim->options = options;
    return true;
}

// The handle is not its own owner's, since it outlives running out of memory.
static ThrongSimulation *new_handle(const ThrongOptions *options, ThrongError *error) {
    static atomic_int_fast64_t handles;
    ThrongSimulation *sim = calloc(1, sizeof *sim);
    if (!sim) {
        if (error) {
            *error = (ThrongError){THRONG_OUT_OF_MEMORY, "out of memory"};
        }
        return NULL;
    }
    sim->serial = ++handles;
    sim->lock = -1;
    sim->started = sim->left_at = clock_seconds();
    if (!CALL(sim, WHILE_LIVE, error, join_ranks(sim, options, &call.error))) {
        throng_destroy(sim);
        return NULL;
    }
    return sim;
}

static void free_parts(ThrongSimulation *sim) {
    run_free(&sim->run);
    run_release_directory(sim);
    memory_files_free(&sim->files);
    free(sim->given_file.items);
    replay_free(&sim->replay);
    packed_origin_free(&sim->origin);
    scenario_free(sim->loaded);
    free((void *)sim->options.output);
}

// Closing the trajectory is collective, so without MPI all is left as it is.
void throng_destroy(ThrongSimulation *sim) {
    if (!sim) {
        return;
    }
    bool was_freed = CALL(sim, WHILE_LIVE | ONCE_FINISHED | AFTER_FAILURE, NULL, free_parts(sim));
    if (sim->comm && (was_freed || comm_size(sim->comm) == 1)) {
        comm_free(sim->comm);
    }
    memory_owner_forget_all(&sim->memory);
    free(sim);
}

static ThrongSimulation *keep_if(bool has_started, ThrongSimulation *sim) {
    if (!has_started) {
        throng_destroy(sim);
    }
    return has_started ? sim : NULL;
}

ThrongSimulation *throng_create(const ThrongScenario *scenario, const ThrongOptions *options,
                                ThrongError *error) {
    ThrongSimulation *sim = new_handle(options, error);
    return keep_if(sim && CALL(sim, WHILE_LIVE, error, start_anew(sim, scenario, &call.error)),
                   sim);
}

ThrongSimulation *throng_resume(const ThrongScenario *expected, const ThrongOptions *options,
                                ThrongError *error) {
    ThrongSimulation *sim = new_handle(options, error);
    return keep_if(
        sim && CALL(sim, WHILE_LIVE, error, start_from_checkpoint(sim, expected, &call.error)),
        sim);
}

static void find_outline(ThrongSimulation *sim, const ThrongScenario *scenario,
                         ThrongOutline *outline, Error *error) {
    if (require_argument(outline, "the outline", error) && start_loading(sim, scenario, error)) {
        *outline = outline_of(sim->loaded, sim->inputs);
    }
}

bool throng_outline(const ThrongScenario *scenario, const ThrongOptions *options,
                    ThrongOutline *outline, ThrongError *error) {
    ThrongSimulation *sim = new_handle(options, error);
    bool found =
        sim && CALL(sim, WHILE_LIVE, error, find_outline(sim, scenario, outline, &call.error));
    throng_destroy(sim);
    return found;
}

bool throng_check(const ThrongScenario *scenario, const ThrongOptions *options, const char *plot,
                  ThrongCheck *check, ThrongError *error) {
    ThrongCheck unwanted;
    check = check ? check : &unwanted;
    *check = (ThrongCheck){0};
    ThrongSimulation *sim = new_handle(options, error);
    bool is_sound = sim && CALL(sim, WHILE_LIVE, error,
                                start_to_check(sim, scenario, plot, check, &call.error));
    throng_destroy(sim);
    return is_sound;
}

bool throng_write_report(const char *directory, ThrongError *error) {
    ThrongSimulation *sim = new_handle(NULL, error);
    bool written = sim && CALL(sim, WHILE_LIVE, error,
                               require_argument(directory, "the directory", &call.error) &&
                                   report_write_again(directory, &call.error));
    throng_destroy(sim);
    return written;
}
