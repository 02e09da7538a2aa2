#include "output/series.h"

#include <math.h>
#include <string.h>

#include "output/counters.h"
#include "output/directory.h"
#include "output/format.h"

bool series_open(Series *series, const Scenario *scenario, const char *directory,
                 Problem *problem) {
    return (directory_owner(directory, INSIDE_FILE) == OWNER_USER ||
            file_create(&series->inside, directory, INSIDE_FILE, INSIDE_HEADER,
                        strlen(INSIDE_HEADER), problem)) &&
           file_create(&series->flows, directory, FLOWS_FILE, FLOWS_HEADER, strlen(FLOWS_HEADER),
                       problem) &&
           file_create(&series->areas, directory, AREAS_FILE, AREAS_HEADER, strlen(AREAS_HEADER),
                       problem) &&
           (scenario->source_count == 0 ||
            file_create(&series->backlog, directory, BACKLOG_FILE, BACKLOG_HEADER,
                        strlen(BACKLOG_HEADER), problem));
}

static void format_inside(Csv *csv, const Scenario *scenario, const Sample *sample) {
    csv_number(csv, sample->time, CSV_TIME_DECIMALS);
    csv_integer(csv, sample->inside);
    csv_integer(csv, sample->to_come);
    csv_integer(csv, scenario->people - sample->inside - sample->to_come);
    csv_end_row(csv);
}

static void format_flows(Csv *csv, const Scenario *scenario, const Sample *sample) {
    for (int i = 0; i < counter_count(scenario); i++) {
        Counter counter = counter_at(scenario, i);
        const int64_t *crossings = sample->crossings + 2 * (int64_t)i;
        csv_number(csv, sample->time, CSV_TIME_DECIMALS);
        csv_text(csv, counter_kind_name(counter.kind));
        csv_text(csv, counter.name);
        csv_integer(csv, crossings[0] + crossings[1]);
        csv_integer(csv, crossings[0]);
        csv_integer(csv, crossings[1]);
        csv_end_row(csv);
    }
}

static void format_areas(Csv *csv, const Scenario *scenario, const Sample *sample) {
    for (int64_t i = 0; i < scenario->area_count; i++) {
        int64_t people = sample->occupancy[2 * i];
        double speed_sum = 1e-6 * (double)sample->occupancy[2 * i + 1]; // m/s
        csv_number(csv, sample->time, CSV_TIME_DECIMALS);
        csv_text(csv, scenario->areas[i].name);
        csv_integer(csv, people);
        csv_number(csv, (double)people / scenario->areas[i].area.area, CSV_DECIMALS);
        csv_number(csv, people > 0 ? speed_sum / (double)people : NAN, CSV_DECIMALS);
        csv_end_row(csv);
    }
}

static void format_backlog(Csv *csv, const Scenario *scenario, const Sample *sample) {
    for (int s = 0; s < scenario->source_count; s++) {
        const Release *release = sample->releases + s;
        csv_number(csv, sample->time, CSV_TIME_DECIMALS);
        csv_text(csv, scenario_source(scenario, s)->name);
        csv_integer(csv, release->due);
        csv_integer(csv, release->entered);
        csv_integer(csv, release->due - release->entered);
        csv_end_row(csv);
    }
}

// A table that the run does not have is not open.
static bool write_rows(File *file, Csv *rows, Problem *problem) {
    size_t bytes = rows->count;
    rows->count = 0;
    return !file->path || file_append(file, rows->items, bytes, problem);
}

bool series_add(Series *series, const Scenario *scenario, const Sample *sample, Problem *problem) {
    format_inside(&series->rows, scenario, sample);
    if (!write_rows(&series->inside, &series->rows, problem)) {
        return false;
    }
    format_flows(&series->rows, scenario, sample);
    if (!write_rows(&series->flows, &series->rows, problem)) {
        return false;
    }
    format_areas(&series->rows, scenario, sample);
    if (!write_rows(&series->areas, &series->rows, problem)) {
        return false;
    }
    format_backlog(&series->rows, scenario, sample);
    return write_rows(&series->backlog, &series->rows, problem);
}

bool series_close(Series *series, Problem *problem) {
    free(series->rows.items);
    series->rows = (Csv){0};
    bool closed = file_close(&series->flows, problem);
    closed = file_close(&series->inside, problem) && closed;
    closed = file_close(&series->backlog, problem) && closed;
    return file_close(&series->areas, problem) && closed;
}
