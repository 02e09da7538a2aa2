#include "app/cli/bench_command.h"

#include <inttypes.h>
#include <math.h>

#include "app/bench/halls.h"
#include "app/bench/table.h"
#include "app/cli/console.h"
#include "app/cli/outcome.h"
#include "core/base/phase_name.h"
#include "core/base/text_buffer.h"
#include "partition/comm/job.h"

static void print_times(const Measurement *result) {
    if (result->oversubscribed) {
        console_line("Counts only: there are more threads than CPUs, so times would mislead.");
        return;
    }
    console_line("%-24s %10.2f s", "Start-up", result->startup_time);
    console_line("%-24s %10.3f ms, %.0f ns a person, %sx real time", "Step",
                 1e3 * result->step_time, 1e9 * result->person_time,
                 console_ratio(result->real_time).text);
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        double time = result->phase_time[phase];
        if (time > 0) {
            console_line("  %-22s %10.3f ms %3.0f%%", phase_name(phase), 1e3 * time,
                         100 * time / result->step_time);
        }
    }
}

static void print_counts(const Measurement *result) {
    static const char *const labels[] = {[COUNT_MESSAGES] = "messages",
                                         [COUNT_BYTES] = "bytes in them",
                                         [COUNT_COLLECTIVES] = "collectives",
                                         [COUNT_COLLECTIVE_BYTES] = "bytes in them",
                                         [COUNT_PEERS] = "peers",
                                         [COUNT_OWN] = "own people",
                                         [COUNT_HALO] = "people in the halo"};
    console_line("%-24s %10s %10s", "A rank in a step", "mean", "most");
    for (size_t kind = 0; kind < sizeof labels / sizeof *labels; kind++) {
        console_line("  %-22s %10.1f %10.1f", labels[kind], result->counts[kind].mean,
                     result->counts[kind].most);
    }
}

static void print_result(const Subject *subject, const Measurement *result) {
    console_line("%s: %" PRId64 " x %g s after %d of warm-up; ranks %d, threads %d (%s, %s)",
                 subject->model, result->steps, subject->step, subject->warm_up, result->ranks,
                 result->threads, result->backend, result->simd);
    print_times(result);
    print_counts(result);
    if (!isnan(result->imbalance)) {
        console_line("%-24s %10.2f", "Imbalance", result->imbalance);
    }
    console_line("%-24s %10" PRId64, "Repartitions", result->repartitions);
    console_line("%-24s %10s; %s on the largest rank, %s on rank 0", "Peak memory",
                 console_bytes(result->memory_sum).text, console_bytes(result->memory_most).text,
                 console_bytes(result->memory_first).text);
    console_line("%-18s %016" PRIx64, "State hash", result->state_hash);
}

static void present(const Arguments *arguments, const Measurement *result, Error *error) {
    TextBuffer settings = {0};
    text_add(&settings, "");
    for (int s = 0; s < arguments->setting_count; s++) {
        text_format(&settings, "%s%s", s > 0 ? " " : "", arguments->settings[s]);
    }
    Subject subject = {.site = arguments->subject ? arguments->subject : "",
                       .settings = settings.items,
                       .model = result->scenario.model,
                       .people = result->scenario.people,
                       .step = result->scenario.step,
                       .warm_up = arguments->warm_up,
                       .rebalance = arguments->run.rebalance};
    print_result(&subject, result);
    if (arguments->csv) {
        table_append(arguments->csv, &subject, result, error);
    }
    free(settings.items);
}

// The model comes first, so that --set can change its options. Only the count of steps ends a
// bench.
static bool measure(const Arguments *arguments, BenchOptions options, Measurement *result,
                    Error *error) {
    TextBuffer model = {0};
    const char **settings = NEW(const char *, arguments->setting_count + 2);
    int count = 0;
    if (arguments->model) {
        text_format(&model, "model.name=%s", arguments->model);
        settings[count++] = model.items;
    }
    for (int s = 0; s < arguments->setting_count; s++) {
        settings[count++] = arguments->settings[s];
    }
    settings[count++] = "time.limit=1e6";
    char *halls = arguments->subject ? NULL : halls_text(arguments->people);
    ThrongScenario scenario = {halls ? HALLS_NAME : arguments->subject, halls, settings, count};
    bool measured = bench_measure(&scenario, &options, result, error);
    free(halls);
    free((void *)settings);
    free(model.items);
    return measured;
}

Status bench_command(const Arguments *arguments, Error *error) {
    bool speaks = client_speaks();
    if (speaks && arguments->csv) {
        table_check(arguments->csv, error);
    }
    BenchOptions options = {arguments->steps, arguments->warm_up, comm_world(), arguments->run};
    options.run.on_loaded = speaks ? outcome_print_scenario : NULL;
    Measurement result = {0};
    if (comm_agree(comm_world(), error) && measure(arguments, options, &result, error) && speaks) {
        present(arguments, &result, error);
    }
    return error->status;
}
