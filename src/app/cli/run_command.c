#include "app/cli/run_command.h"

#include "app/cli/outcome.h"
#include "app/cli/progress.h"
#include "app/cli/terminal.h"
#include "partition/comm/comm.h"

static Status status_of(int64_t inside) {
    return inside > 0 ? STATUS_TIME_LIMIT : STATUS_OK;
}

// From the start if `resumption` is NULL.
static Status run(const Scenario *scenario, Resumption *resumption, RunOptions options,
                  Error *error) {
    ProgressLine line = {0};
    if (comm_rank(comm_world()) == 0) {
        line.columns = terminal_columns();
        options.on_progress = progress_show;
        options.context = &line;
    }
    Summary summary = {0};
    bool sound = resumption ? run_resume(resumption, &options, &summary, error)
                            : run_scenario(scenario, &options, &summary, error);
    progress_end(&line);
    if (!sound) {
        return error->status;
    }
    if (comm_rank(comm_world()) == 0 && summary.is_stopped) {
        outcome_print_stop(&summary, options.directory);
    } else if (comm_rank(comm_world()) == 0) {
        outcome_print_run(scenario, &summary, options.directory);
    }
    return summary.is_stopped ? STATUS_STOPPED : status_of(summary.inside);
}

Status run_command(const Scenario *scenario, const Arguments *arguments, Error *error) {
    return run(scenario, NULL, arguments->run, error);
}

Status resume_command(const Arguments *arguments, Error *error) {
    RunOptions options = arguments->run;
    options.directory = arguments->subject;
    Resumption resumption;
    Status status = STATUS_OK;
    if (resumption_open(comm_world(), &resumption, options.directory, error)) {
        if (comm_rank(comm_world()) == 0) {
            outcome_print_resumption(&resumption, options.directory);
        }
        status = resumption.has_ended ? status_of(resumption.inside)
                                      : run(resumption.scenario, &resumption, options, error);
    }
    resumption_free(&resumption);
    return status;
}
