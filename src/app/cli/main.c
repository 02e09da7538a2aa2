// Every rank reads the same command line and scenario and ends with the same status. Only rank 0
// prints, but for the news of a study's runs.
#include <signal.h>
#include <string.h>

#include "app/cli/arguments.h"
#include "app/cli/bench_command.h"
#include "app/cli/console.h"
#include "app/cli/help.h"
#include "app/cli/outcome.h"
#include "app/cli/run_command.h"
#include "app/cli/study_command.h"
#include "core/base/path.h"
#include "core/base/text_buffer.h"

#include "app/client/client.h"
#include "app/sketch/sketch.h"
#include "core/base/memory_guard.h"
#include "partition/comm/job.h"

// NULL where none is wanted. Release it with free().
static char *plot_path(const Arguments *arguments) {
    TextBuffer path = {0};
    char *stem = path_stem(arguments->subject);
    if (arguments->plot) {
        text_add(&path, arguments->plot);
    } else if (arguments->plots) {
        text_format(&path, "%s-plan.svg", stem);
    }
    free(stem);
    return path.items;
}

static Status check(const Arguments *arguments, Error *error) {
    ThrongScenario scenario = arguments_scenario(arguments);
    ThrongOptions options = client_options(arguments->run, comm_world());
    options.on_loaded = client_speaks() ? outcome_print_scenario : NULL;
    ThrongCheck found;
    char *plot = plot_path(arguments);
    if (ASK(error, throng_check(&scenario, &options, plot, &found, &reported)) && client_speaks()) {
        outcome_print_check(&found);
    }
    if (found.has_plot) {
        outcome_print_plot(plot, found.unreachable);
    }
    free(plot);
    return error->status;
}

static void announce(const char *address) {
    console_line("Open %s", address);
    console_line("Whoever has that address can use the page. Ctrl-C ends it.");
}

// The guidance is printed at the end, so that a page that was not saved loses nothing.
static Status sketch(const Arguments *arguments, Error *error) {
    if (comm_size(comm_world()) > 1) {
        error_input(error, (SourceLine){0}, "'throng sketch' runs on one rank; leave out mpirun");
        return error->status;
    }
    LiveSource source = {arguments_scenario(arguments),
                         client_options(arguments->run, comm_world())};
    char *guidance = NULL;
    sketch_serve(source, arguments->port, announce, &guidance, error);
    char *rest = NULL;
    for (char *line = guidance ? strtok_r(guidance, "\n", &rest) : NULL; line;
         line = strtok_r(NULL, "\n", &rest)) {
        char *printable = console_printable(line); // too long, perhaps, for console_line
        console_raw(printable);
        console_raw("\n");
        free(printable);
    }
    free(guidance);
    return error->status;
}

static Status report(const char *directory, Error *error) {
    if (client_speaks() && ASK(error, throng_write_report(directory, &reported))) {
        outcome_print_report(directory);
    }
    return error->status;
}

static Status execute(const Arguments *arguments, Error *error) {
    switch (arguments->command) {
    case COMMAND_RUN:
        return run_command(arguments, error);
    case COMMAND_CHECK:
        return check(arguments, error);
    case COMMAND_RESUME:
        return resume_command(arguments, error);
    case COMMAND_SKETCH:
        return sketch(arguments, error);
    case COMMAND_REPORT:
        return report(arguments->subject, error);
    case COMMAND_BENCH:
        return bench_command(arguments, error);
    case COMMAND_STUDY:
        return study_command(arguments, error);
    default:
        break;
    }
    if (client_speaks() && arguments->command == COMMAND_HELP) {
        help_print();
    } else if (client_speaks()) {
        console_line("throng %s", throng_version());
    }
    return STATUS_OK;
}

static Status serve(int argc, char **argv) {
    comm_start(&argc, &argv);

    Error error = {0};
    Arguments arguments;
    arguments_parse(argc, argv, &arguments, &error);
    Status status = comm_agree(comm_world(), &error) ? execute(&arguments, &error) : STATUS_OK;
    arguments_free(&arguments);

    console_check(&error);
    if (!comm_agree(comm_world(), &error)) {
        status = error.status;
        if (client_speaks()) {
            console_error(&error);
        }
    }
    // No rank passes this before rank 0 has printed, so mpirun cannot cut the message off.
    comm_stop();
    return status;
}

int main(int argc, char **argv) {
    client_begin();
    // A closed pipe or a limit on file size then fails a write, instead of killing the run.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    MemoryGuard guard = {0};
    Error error = {0};
    Status status = STATUS_OK;
    MEMORY_GUARD(&guard, status = serve(argc, argv));
    if (memory_guard_has_failed(&guard, &error)) {
        client_give_up(error.message);
    }
    return (int)status;
}
