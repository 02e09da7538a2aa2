#include "app/cli/study_command.h"

#include <string.h>

#include "app/cli/console.h"
#include "app/cli/outcome.h"
#include "app/study/study.h"
#include "core/base/text_buffer.h"
#include "io/results/json.h"
#include "partition/comm/job.h"

static void print_start(const Design *design, int runs, int done, int teams) {
    console_line("%s: %s, %s; %d runs to do, %d at a time; %d done before", design->name,
                 console_counted(design->variant_count, "variant", "variants").text,
                 console_counted(design->seed_count, "seed", "seeds").text, runs, teams, done);
}

static void print_run(const RunReport *news) {
    TextBuffer line = {0};
    text_format(&line, "[%d/%d] %s, seed %lld: ", news->number, news->count, news->variant->name,
                (long long)news->seed);
    const Outcome *outcome = news->outcome;
    if (!outcome) {
        text_format(&line, "failed: %s", news->error->message);
    } else if (!outcome->summary) {
        text_format(&line, "stopped at a checkpoint at %.1f s", outcome->status.time);
    } else if (integer_at(outcome->summary, "inside") > 0) {
        text_format(&line, "%s still inside at the limit",
                    console_count(integer_at(outcome->summary, "inside")).text);
    } else {
        text_format(&line, "%.1f s", number_at(outcome->summary, "evacuation_time"));
    }
    if (news->damage->status != STATUS_OK) {
        const char *cause = news->damage->message; // without the advice, which is for a single run
        const char *advice = strrchr(cause, ';');
        text_format(&line, " (%s: %.*s)",
                    news->damage->status == STATUS_FAILURE ? "from the older checkpoint"
                                                           : "started anew",
                    (int)(advice ? (size_t)(advice - cause) : strlen(cause)), cause);
    }
    console_line("%s", line.items);
    free(line.items);
}

static void add_interval(TextBuffer *line, const json_t *interval) {
    text_format(line, "%.1f s", number_at(interval, "value"));
    if (!isnan(number_at(interval, "high"))) {
        text_format(line, " (%.1f to %.1f)", number_at(interval, "low"),
                    number_at(interval, "high"));
    }
}

static void print_times(const json_t *variant, const char *first) {
    TextBuffer line = {0};
    text_add(&line, "  mean ");
    add_interval(&line, json_object_get(variant, "mean"));
    if (!isnan(number_at(variant, "sd"))) {
        text_format(&line, ", sd %.1f s", number_at(variant, "sd"));
    }
    text_add(&line, ", 95th percentile ");
    add_interval(&line, json_object_get(variant, "p95"));
    console_line("%s", line.items);
    const json_t *difference = json_object_get(variant, "difference");
    if (!isnan(number_at(difference, "value"))) {
        line.count = 0;
        add_interval(&line, difference);
        console_line("  difference from '%s': %s", first, line.items);
    }
    free(line.items);
}

static void print_variant(const json_t *variant, const char *first) {
    console_line("%s: %.0f runs", text_at(variant, "name"), number_at(variant, "runs"));
    if (number_at(variant, "runs_at_limit") > 0) {
        console_line("  %.0f reached the time limit with people inside; see why in their reports, "
                     "or raise time.limit",
                     number_at(variant, "runs_at_limit"));
    } else if (number_at(variant, "runs") > 0) {
        print_times(variant, first);
        if (json_is_true(json_object_get(variant, "enough_runs"))) {
            console_line("  These runs are enough for the 95th percentile.");
        } else {
            console_line("  More runs are needed for the 95th percentile: --seeds %.0f",
                         number_at(variant, "runs_needed"));
        }
    }
}

// Returns how many runs reached the limit.
static int64_t print_digest(const json_t *digest, const char *directory) {
    const json_t *variants = json_object_get(digest, "variants");
    int64_t at_limit = 0;
    console_line("Evacuation times, with %.0f%% confidence intervals:",
                 100 * number_at(digest, "confidence"));
    for (size_t v = 0; v < json_array_size(variants); v++) {
        print_variant(json_array_get(variants, v), text_at(json_array_get(variants, 0), "name"));
        at_limit += (int64_t)number_at(json_array_get(variants, v), "runs_at_limit");
    }
    if (number_at(digest, "missing_runs") > 0) {
        console_line("The study is not complete: %.0f runs are missing.",
                     number_at(digest, "missing_runs"));
    }
    outcome_print_report(directory);
    return at_limit;
}

Status study_command(const Arguments *arguments, Error *error) {
    Design design;
    design_read(&design, arguments->subject,
                (DesignChanges){arguments->settings, arguments->setting_count, arguments->seeds},
                error);
    StudyOptions options = {comm_world(),     arguments->run,           arguments->part,
                            arguments->parts, arguments->ranks_per_run, print_start,
                            print_run};
    json_t *digest = NULL;
    bool is_stopped = false;
    bool sound = comm_agree(comm_world(), error) &&
                 study_run(&design, &options, &digest, &is_stopped, error);
    int64_t at_limit = digest ? print_digest(digest, options.run.output) : 0;
    comm_broadcast(comm_world(), &at_limit, sizeof at_limit);
    json_decref(digest);
    design_free(&design);
    if (!sound) {
        return error->status;
    }
    if (is_stopped && client_speaks()) {
        console_line("Stopped on request. The same command goes on from here.");
    }
    if (is_stopped) {
        return STATUS_STOPPED;
    }
    return at_limit > 0 ? STATUS_TIME_LIMIT : STATUS_OK;
}
