#include "app/cli/outcome.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/cli/console.h"
#include "app/cli/queue_lines.h"
#include "io/results/directory.h"
#include "io/results/file.h"
#include "io/results/format.h"

static Words people(int64_t count) {
    return console_counted(count, "person", "people");
}

void outcome_print_scenario(const Scenario *scenario) {
    console_line("%s: %s, %s, %s", scenario->name, people(scenario->people).text,
                 console_counted(scenario->floor_count, "floor", "floors").text,
                 console_counted(scenario->exit_count, "exit", "exits").text);
}

static void print_cost(const Summary *summary) {
    double speed =
        summary->stepping_time > 0 ? summary->simulated_time / summary->stepping_time : 0;
    console_line("Took %.1f s (start-up %.1f s, then %sx real time) and %s on %s of %s (%s, %s).",
                 summary->total_time, summary->setup_time, console_ratio(speed).text,
                 console_bytes(summary->peak_memory).text,
                 console_counted(summary->ranks, "rank", "ranks").text,
                 console_counted(summary->threads, "thread", "threads").text, summary->backend,
                 summary->simd);
}

static void print_files(const char *directory) {
    console_line("Results are in %s", directory);
    for (int i = 0; directory_optional_file(i); i++) {
        if (directory_owner(directory, directory_optional_file(i)) == OWNER_USER) {
            console_line(
                "The %s there is not Throng's. It was kept, and this run has none of its own.",
                directory_optional_file(i));
        }
    }
    if (directory_owner(directory, REPORT_FILE) == OWNER_THRONG) {
        outcome_print_report(directory);
    }
}

void outcome_print_run(const Scenario *scenario, const Summary *summary, const char *directory) {
    if (summary->inside == 0) {
        console_line("Everyone arrived: %s in %.1f s (%s).", people(summary->people).text,
                     summary->evacuation_time, console_clock(summary->evacuation_time).text);
    } else {
        console_line("Time limit reached at %.1f s (%s) with %s of %s still inside.",
                     summary->simulated_time, console_clock(summary->simulated_time).text,
                     console_count(summary->inside).text, people(summary->people).text);
        console_line("Where they are: 'floors' and 'first_inside' in summary.json, and the rows "
                     "of people.csv with no exit.");
        if (summary->to_come > 0) {
            console_line("Of those, sources had yet to release %s.",
                         console_count(summary->to_come).text);
        }
        console_line("To simulate for longer, raise time.limit.");
    }
    queue_lines_print(scenario, &summary->queues);
    print_cost(summary);
    print_files(directory);
}

// As one word for a shell. Release it with free().
static char *quoted(const char *path) {
    static const char plain[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+.,/:@";
    const char *quote = path[strspn(path, plain)] ? "'" : "";
    TextBuffer word = {0};
    text_format(&word, "%s%s", quote, path[0] == '-' ? "./" : "");
    for (; *path; path++) {
        text_add_bytes(&word, *path == '\'' ? "'\\''" : path, *path == '\'' ? 4 : 1);
    }
    text_add(&word, quote);
    return word.items;
}

void outcome_print_stop(const Summary *summary, const char *directory) {
    char *word = quoted(directory);
    console_line("Stopped at a checkpoint at %.1f s (%s), with %s of %s still inside.",
                 summary->simulated_time, console_clock(summary->simulated_time).text,
                 console_count(summary->inside).text, people(summary->people).text);
    console_line("To go on: throng resume %s", word);
    free(word);
}

void outcome_print_resumption(const Resumption *resumption, const char *directory) {
    const Checkpoint *checkpoint = &resumption->checkpoint;
    if (resumption->has_ended) {
        console_line("The run in %s has ended already, so there is nothing to resume.", directory);
        return;
    }
    outcome_print_scenario(resumption->scenario);
    if (checkpoint->damage.status != STATUS_OK) {
        console_line("%s, so the older checkpoint is used.", checkpoint->damage.message);
    }
    if (strcmp(checkpoint->origin.program_version, THRONG_VERSION) != 0) {
        console_line(
            "Throng %s wrote the checkpoint, so the result may differ from an unbroken run's.",
            checkpoint->origin.program_version);
    }
    console_line("Resuming from %s%s", checkpoint->path,
                 checkpoint->state.bytes.count > 0 ? "" : ", which is of the start");
}

void outcome_print_check(const Estimate *estimate) {
    console_line("%s, %s, %s", console_counted(estimate->tiles, "tile", "tiles").text,
                 console_counted(estimate->walls, "wall", "walls").text,
                 console_counted(estimate->route_fields, "route field", "route fields").text);
    console_line("The scenario is valid. A run needs about %s of memory.",
                 console_bytes(estimate->memory).text);
}

void outcome_print_plot(const char *path, double unreachable) {
    if (unreachable > 0) {
        console_line("No route leads out of %.1f m² of the floors; that is drawn in red.",
                     unreachable);
    }
    console_line("The plot is %s", path);
}

void outcome_print_report(const char *directory) {
    char *path = file_path(directory, REPORT_FILE);
    console_line("The report is %s", path);
    free(path);
}
