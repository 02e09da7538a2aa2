#include "app/study/digest.h"

#include <unistd.h>

#include "app/client/client.h"
#include "app/study/runs.h"
#include "app/study/statistics.h"
#include "io/results/csv.h"
#include "io/results/directory.h"
#include "io/results/file.h"
#include "io/results/format.h"
#include "io/results/json.h"

// One variant's runs.
typedef struct {
    double *times; // s by seed; INFINITY where people were left, NAN where the run is not done
    int done, at_limit;
    double peak_density, congested_time; // sums, of each run's highest
    json_t *exit_counts;                 // sums, by name
} Series;

// Returns NAN if the run has no maps.
static double worst_of_floors(const json_t *summary, const char *field) {
    double worst = NAN;
    const char *name = NULL;
    json_t *floor = NULL;
    json_object_foreach(json_object_get(summary, "floors"), name, floor) {
        worst = fmax(worst, number_at(floor, field));
    }
    return worst;
}

static void add_run(Series *series, int seed_number, const json_t *summary) {
    bool at_limit = number_at(summary, "inside") > 0;
    series->times[seed_number] = at_limit ? INFINITY : number_at(summary, "evacuation_time");
    series->done++;
    series->at_limit += at_limit;
    series->peak_density += worst_of_floors(summary, "peak_density");
    series->congested_time += worst_of_floors(summary, "congested_time");
    const char *name = NULL;
    json_t *exit = NULL;
    json_object_foreach(json_object_get(summary, "exits"), name, exit) {
        set_number(series->exit_counts, name,
                   json_number_value(json_object_get(series->exit_counts, name)) +
                       number_at(exit, "count"));
    }
}

static void add_row(Csv *csv, const Variant *variant, int64_t seed, const json_t *summary) {
    csv_text(csv, variant->name);
    csv_integer(csv, seed);
    csv_number(csv, number_at(summary, "people"), 0);
    csv_number(csv, number_at(summary, "inside"), 0);
    csv_number(csv, number_at(summary, "evacuation_time"), CSV_TIME_DECIMALS);
    csv_number(csv, number_at(summary, "time_95"), CSV_TIME_DECIMALS);
    csv_number(csv, worst_of_floors(summary, "peak_density"), CSV_DECIMALS);
    csv_number(csv, worst_of_floors(summary, "congested_time"), CSV_DECIMALS);
    csv_text(csv, text_at(summary, "state_hash"));
    csv_end_row(csv);
}

static Series read_series(const Design *design, const Variant *variant, const char *directory,
                          Csv *csv) {
    Series series = {.times = NEW(double, design->seed_count), .exit_counts = json_object()};
    for (int s = 0; s < design->seed_count; s++) {
        json_t *summary = NULL;
        series.times[s] = NAN;
        if (run_state(design, variant, s, directory, &summary) == RUN_DONE) {
            add_run(&series, s, summary);
            add_row(csv, variant, design->seeds[s], summary);
        }
        json_decref(summary);
    }
    return series;
}

static json_t *set_interval(json_t *item, const char *key, Interval interval) {
    json_t *object = object_at(item, key);
    set_number(object, "value", interval.value);
    set_number(object, "low", interval.low);
    set_number(object, "high", interval.high);
    return object;
}

// Returns the 95th percentile.
static double add_statistics(json_t *item, const Design *design, const Series *series) {
    double *times = NEW(double, design->seed_count);
    int count = 0;
    for (int s = 0; s < design->seed_count; s++) {
        times[count] = series->times[s];
        count += !isnan(series->times[s]);
    }
    RunStatistics found = statistics_of(times, count, design->precision);
    free(times);
    set_interval(item, "mean", found.mean);
    set_number(item, "sd", found.deviation);
    set_number(item, "min", found.least);
    set_number(item, "median", found.median);
    set_number(item, "max", found.most);
    set_text(set_interval(item, "p95", found.percentile), "method",
             found.assumes_normal ? "normal" : "ranks");
    json_object_set_new(item, "enough_runs", json_boolean(found.is_enough));
    json_object_set_new(item, "runs_needed",
                        isnan(found.runs_needed) ? json_null()
                                                 : json_integer(llround(found.runs_needed)));
    return found.percentile.value;
}

// The variants are compared seed by seed, since a seed gives both the same people.
static void add_difference(json_t *item, const Design *design, const Series *series,
                           const Series *first) {
    double *differences = NEW(double, design->seed_count);
    int count = 0;
    for (int s = 0; s < design->seed_count; s++) {
        differences[count] = series->times[s] - first->times[s];
        count += !isnan(series->times[s]) && !isnan(first->times[s]);
    }
    set_integer(set_interval(item, "difference", mean_of(differences, count)), "pairs", count);
    free(differences);
}

static void add_runs(json_t *item, const Design *design, const Variant *variant,
                     const Series *series, double percentile) {
    json_object_set_new(item, "shown_run", json_null());
    json_t *runs = add_array(item, "results");
    for (int s = 0; s < design->seed_count; s++) {
        if (isnan(series->times[s])) {
            continue;
        }
        char *folder = design_run_folder(design, variant, s);
        json_t *run = append_object(runs);
        set_integer(run, "seed", design->seeds[s]);
        set_number(run, "evacuation_time", series->times[s]);
        set_text(run, "directory", folder);
        if (series->times[s] == percentile && !*text_at(item, "shown_run")) {
            set_text(item, "shown_run", folder);
        }
        free(folder);
    }
}

static void add_means(json_t *item, const Series *series) {
    set_number(item, "mean_peak_density", series->peak_density / series->done);
    set_number(item, "mean_congested_time", series->congested_time / series->done);
    json_t *counts = object_at(item, "mean_exit_counts");
    const char *name = NULL;
    json_t *sum = NULL;
    json_object_foreach(series->exit_counts, name, sum) {
        set_number(counts, name, json_number_value(sum) / series->done);
    }
}

static void add_variant(json_t *item, const Design *design, const Series *all, int number) {
    const Variant *variant = design->variants + number;
    const Series *series = all + number;
    set_text(item, "name", variant->name);
    set_text(item, "scenario", variant->written);
    json_t *settings = add_array(item, "settings");
    for (int s = 0; s < variant->setting_count; s++) {
        json_array_append_new(settings, json_string(variant->settings[s]));
    }
    set_text(item, "input_hash", variant->input_hash);
    set_integer(item, "runs", series->done);
    set_integer(item, "runs_at_limit", series->at_limit);
    double percentile = add_statistics(item, design, series);
    if (number > 0) {
        add_difference(item, design, series, all);
    }
    add_means(item, series);
    add_runs(item, design, variant, series, percentile);
}

static json_t *digest(const Design *design, const char *directory, Csv *csv) {
    json_t *root = json_object();
    set_integer(root, "version", RESULTS_FORMAT_VERSION);
    set_text(root, PROGRAM_VERSION_KEY, THRONG_VERSION);
    set_text(root, "name", design->name);
    set_integer(root, "seeds", design->seed_count);
    set_number(root, "confidence", CONFIDENCE);
    set_number(root, "precision", design->precision);
    json_t *variants = add_array(root, "variants");
    Series *all = NEW(Series, design->variant_count);
    int64_t missing = 0;
    for (int v = 0; v < design->variant_count; v++) {
        all[v] = read_series(design, design->variants + v, directory, csv);
        add_variant(append_object(variants), design, all, v);
        missing += design->seed_count - all[v].done;
    }
    set_integer(root, "missing_runs", missing);
    for (int v = 0; v < design->variant_count; v++) {
        free(all[v].times);
        json_decref(all[v].exit_counts);
    }
    free(all);
    return root;
}

bool digest_check_directory(const char *directory, Error *error) {
    if (directory_holds(directory, SUMMARY_FILE)) {
        return error_input(error, (SourceLine){directory, 0},
                           "holds the results of a single run; choose another directory with -o");
    }
    return directory_is_possible(directory, error) &&
           directory_may_replace(directory, STUDY_FILE, SUMMARY_START, error) &&
           directory_may_replace(directory, RUNS_FILE, RUNS_HEADER, error) &&
           directory_may_replace(directory, REPORT_FILE, REPORT_START, error);
}

// The lock ensures that the part which writes last has also read last.
json_t *digest_write(const Design *design, const char *directory, Error *error) {
    int lock = directory_await(directory, error);
    if (lock < 0) {
        return NULL;
    }
    Csv csv = {0};
    text_add(&csv, RUNS_HEADER);
    json_t *study = digest(design, directory, &csv);
    bool written = digest_check_directory(directory, error) &&
                   file_publish(directory, RUNS_FILE, csv.items, csv.count, error) &&
                   publish_json(study, directory, STUDY_FILE, error) &&
                   ASK(error, throng_write_report(directory, &reported));
    close(lock);
    free(csv.items);
    if (!written) {
        json_decref(study);
    }
    return written ? study : NULL;
}
