#include "app/cli/run_command.h"

#include "app/cli/outcome.h"
#include "app/cli/progress.h"
#include "app/cli/terminal.h"
#include "app/client/client.h"
#include "io/results/format.h"
#include "io/results/json.h"
#include "partition/comm/job.h"

typedef struct {
    ProgressLine line;
    double stepping_since; // s, on client_seconds()
} Display;

static void show_progress(const ThrongStatus *status, void *context) {
    Display *display = context;
    if (!display->line.begun) {
        display->stepping_since = client_seconds();
    }
    progress_show(&(Progress){status->time, client_seconds() - display->stepping_since,
                              status->people, status->inside + status->to_come, status->backend},
                  &display->line);
}

static ThrongOptions options_with(const Arguments *arguments, Display *display) {
    ThrongOptions options = client_options(arguments->run, comm_world());
    if (client_speaks()) {
        display->line.columns = terminal_columns();
        options.on_loaded = outcome_print_scenario;
        options.on_progress = show_progress;
        options.context = display;
    }
    return options;
}

static Status status_of(const json_t *summary) {
    return number_at(summary, "inside") > 0 ? STATUS_TIME_LIMIT : STATUS_OK;
}

static Status run_to_end(ThrongSimulation *sim, const char *directory, Display *display,
                         Error *error) {
    Outcome outcome;
    bool is_sound = client_run(sim, &outcome, error);
    progress_end(&display->line);
    if (!is_sound) {
        return error->status;
    }
    if (client_speaks() && outcome.summary) {
        outcome_print_run(outcome.summary, &outcome.status, directory);
    } else if (client_speaks()) {
        outcome_print_stop(&outcome.status, directory);
    }
    Status status = outcome.summary ? status_of(outcome.summary) : STATUS_STOPPED;
    json_decref(outcome.summary);
    return status;
}

Status run_command(const Arguments *arguments, Error *error) {
    Display display = {0};
    ThrongOptions options = options_with(arguments, &display);
    ThrongScenario scenario = arguments_scenario(arguments);
    ThrongSimulation *sim = NULL;
    return ASK(error, sim = throng_create(&scenario, &options, &reported))
               ? run_to_end(sim, options.output, &display, error)
               : error->status;
}

static Status report_earlier_end(const char *directory, Error *error) {
    json_t *summary = client_speaks() ? read_result_json(directory, SUMMARY_FILE, error) : NULL;
    Status status = status_of(summary);
    if (summary) {
        outcome_print_earlier_end(directory);
    }
    json_decref(summary);
    comm_broadcast(comm_world(), &status, sizeof status);
    return status;
}

Status resume_command(const Arguments *arguments, Error *error) {
    Display display = {0};
    ThrongOptions options = options_with(arguments, &display);
    options.output = arguments->subject;
    ThrongError reported;
    ThrongSimulation *sim = throng_resume(NULL, &options, &reported);
    if (reported.code == THRONG_WRONG_STATE) {
        return report_earlier_end(options.output, error);
    }
    return client_accept(&reported, error) ? run_to_end(sim, options.output, &display, error)
                                           : error->status;
}
