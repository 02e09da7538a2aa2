#include "sim/measure/statistics.h"

#include <string.h>

#include "models/models.h"
#include "partition/comm/comm.h"

extern const Kernel KERNEL_REMAINING, KERNEL_FRAME, KERNEL_AREAS;

static size_t counts_bytes(const Statistics *statistics) {
    return (statistics->crossings + statistics->occupancy) * sizeof(int64_t);
}

static size_t totals_bytes(const Statistics *statistics) {
    return sizeof(Census) + counts_bytes(statistics) + statistics->floors * sizeof(int64_t);
}

void statistics_create(Statistics *statistics, Backend *backend, const Scenario *scenario) {
    *statistics = (Statistics){.backend = backend,
                               .crossings = 2 * (size_t)counter_count(scenario),
                               .occupancy = 2 * (size_t)scenario->area_count,
                               .floors = (size_t)scenario->floor_count,
                               .space_model = models_reporting_space(scenario)};
    statistics->sums = NEW(int64_t, statistics->crossings + statistics->occupancy);
    buffer_reserve(backend, &statistics->totals, totals_bytes(statistics), 0);
    memset(buffer_staging(backend, &statistics->totals), 0, totals_bytes(statistics));
}

void statistics_add_departures(Statistics *statistics, const DepartureList *departures) {
    Backend *backend = statistics->backend;
    size_t bytes = departures->count * sizeof(Departure);
    statistics->census.departed = (int64_t)departures->count;
    *(Census *)buffer_staging(backend, &statistics->totals) = statistics->census;
    buffer_upload(backend, &statistics->totals, totals_bytes(statistics));
    buffer_reserve(backend, &statistics->departures, bytes, 0);
    backend->calls->copy(backend, statistics->departures.memory, departures->items, bytes, COPY_IN);
    backend->calls->wait(backend);
}

void statistics_add_early(Statistics *statistics, const DepartureList *early) {
    int64_t *crossings =
        (int64_t *)((Census *)buffer_staging(statistics->backend, &statistics->totals) + 1);
    for (size_t e = 0; e < early->count; e++) {
        crossings[2 * (size_t)early->items[e].exit]++;
    }
    statistics_add_departures(statistics, early);
}

void statistics_free_frame(Statistics *statistics) {
    buffer_free(statistics->backend, &statistics->frame);
    free(statistics->rows.items);
    statistics->rows.items = NULL;
    statistics->rows.capacity = 0;
}

void statistics_free(Statistics *statistics) {
    buffer_free(statistics->backend, &statistics->totals);
    buffer_free(statistics->backend, &statistics->departures);
    statistics_free_frame(statistics);
    free(statistics->sums);
}

static void clear_totals(Statistics *statistics, size_t offset, size_t bytes) {
    if (!backend_failed(statistics->backend)) {
        statistics->backend->calls->clear(statistics->backend, statistics->totals.memory + offset,
                                          bytes);
    }
}

Tally statistics_tally(const Statistics *statistics) {
    Census *census = (Census *)statistics->totals.memory;
    return (Tally){census, census ? (int64_t *)(census + 1) : NULL};
}

static RecordingArguments recording_arguments(const Statistics *statistics, World *world) {
    RecordingArguments arguments = {*world_context(world),
                                    {.departures = (Departure *)statistics->departures.memory,
                                     .frame = (TrajectorySample *)statistics->frame.memory,
                                     .space_model = statistics->space_model}};
    if (world->context.tally.crossings) { // or else the backend has failed, and launches nothing
        arguments.recording.occupancy = world->context.tally.crossings + statistics->crossings;
        arguments.recording.floor_left = arguments.recording.occupancy + statistics->occupancy;
    }
    return arguments;
}

// Launches a kernel over the rank's own people.
static void launch(const Statistics *statistics, World *world, const Kernel *kernel,
                   float frame_share) {
    RecordingArguments arguments = recording_arguments(statistics, world);
    arguments.recording.frame_share = frame_share;
    LAUNCH(world->backend, kernel, &arguments, crowd_own(&world->crowd));
}

static void expect_departures(Statistics *statistics, int32_t people) {
    size_t used = statistics->census.departed * sizeof(Departure);
    buffer_reserve(statistics->backend, &statistics->departures, used + people * sizeof(Departure),
                   used);
}

void statistics_take_census(Statistics *statistics) {
    Backend *backend = statistics->backend;
    const Census *fetched = buffer_staging(backend, &statistics->totals);
    statistics->census = backend_failed(backend) ? (Census){0} : *fetched;
    clear_totals(statistics, offsetof(Census, walking_on),
                 sizeof(Census) - offsetof(Census, walking_on));
}

// The first call of a step makes room for all of the rank's people.
RecordingArguments statistics_before_moving(Statistics *statistics, World *world) {
    expect_departures(statistics, world->crowd.count.own);
    return recording_arguments(statistics, world);
}

void statistics_request_census(Statistics *statistics) {
    buffer_start_fetch(statistics->backend, &statistics->totals, sizeof(Census));
}

void statistics_record_remaining(Statistics *statistics, World *world) {
    expect_departures(statistics, world->crowd.count.own);
    launch(statistics, world, &KERNEL_REMAINING, 0);
    buffer_fetch(statistics->backend, &statistics->totals, 0, sizeof(Census));
    statistics_take_census(statistics);
}

const FrameRow *statistics_take_frame(Statistics *statistics, World *world, float share,
                                      size_t *count) {
    assert(share > 0 ? share <= 1 : world->steps == 0);
    size_t own = world->crowd.count.own;
    size_t bytes = own * sizeof(TrajectorySample);
    buffer_reserve(world->backend, &statistics->frame, bytes, 0);
    launch(statistics, world, &KERNEL_FRAME, share);
    const TrajectorySample *samples = buffer_fetch(world->backend, &statistics->frame, 0, bytes);
    FrameRow *rows = LIST_RESERVE(statistics->rows, own);
    size_t present = 0;
    for (size_t i = 0; i < own; i++) {
        TrajectorySample sample = samples[i];
        float lost = sample.space_lost == NO_SPACE ? NAN : (float)sample.space_lost / SPACE_UNITS;
        rows[present] = (FrameRow){sample.id, sample.floor, sample.x, sample.y, lost};
        present += sample.id != 0;
    }
    *count = present;
    return rows;
}

const int64_t *statistics_sum_counts(Statistics *statistics, World *world, bool with_areas) {
    if (with_areas && statistics->occupancy > 0) {
        launch(statistics, world, &KERNEL_AREAS, 0);
    }
    size_t bytes = counts_bytes(statistics);
    memcpy(statistics->sums,
           buffer_fetch(statistics->backend, &statistics->totals, sizeof(Census), bytes), bytes);
    clear_totals(statistics, sizeof(Census) + statistics->crossings * sizeof(int64_t),
                 statistics->occupancy * sizeof(int64_t));
    comm_sum(world->site.comm, statistics->sums, statistics->crossings + statistics->occupancy);
    return statistics->sums;
}

const int64_t *statistics_fetch_floor_left(Statistics *statistics) {
    return buffer_fetch(statistics->backend, &statistics->totals,
                        sizeof(Census) + counts_bytes(statistics),
                        statistics->floors * sizeof(int64_t));
}

const Departure *statistics_fetch_departures(Statistics *statistics) {
    return buffer_fetch(statistics->backend, &statistics->departures, 0,
                        statistics->census.departed * sizeof(Departure));
}

void statistics_archive(const Comm *comm, Statistics *statistics, Archive *archive) {
    Census *own =
        buffer_fetch(statistics->backend, &statistics->totals, 0, totals_bytes(statistics));
    Census *all = memcpy(NEW(char, totals_bytes(statistics)), own, totals_bytes(statistics));
    int64_t *crossings = (int64_t *)(all + 1);
    int64_t *floor_left = crossings + statistics->crossings + statistics->occupancy;
    comm_highest(comm, &all->max_overlap, 1);
    comm_highest(comm, &all->max_slimming, 1);
    comm_sum(comm, crossings, statistics->crossings);
    comm_highest(comm, floor_left, statistics->floors);
    ARCHIVE(archive, all->max_overlap);
    ARCHIVE(archive, all->max_slimming);
    ARCHIVE_ARRAY(archive, crossings, statistics->crossings);
    ARCHIVE_ARRAY(archive, floor_left, statistics->floors);
    if (archive->is_reading) {
        // Rank 0 carries the sums on.
        memset(crossings, 0, comm_rank(comm) > 0 ? statistics->crossings * sizeof *crossings : 0);
        memcpy(own, all, totals_bytes(statistics));
        buffer_upload(statistics->backend, &statistics->totals, totals_bytes(statistics));
        statistics->backend->calls->wait(statistics->backend);
    }
    free(all);
}
