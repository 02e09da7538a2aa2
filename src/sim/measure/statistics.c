#include "sim/measure/statistics.h"

#include <string.h>

#include "partition/comm/comm.h"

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
                               .floors = (size_t)scenario->floor_count};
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

void statistics_free(Statistics *statistics) {
    buffer_free(statistics->backend, &statistics->totals);
    buffer_free(statistics->backend, &statistics->departures);
    buffer_free(statistics->backend, &statistics->frame);
}

Tally statistics_tally(const Statistics *statistics) {
    Census *census = (Census *)statistics->totals.memory;
    if (!census) {
        return (Tally){0};
    }
    int64_t *crossings = (int64_t *)(census + 1);
    return (Tally){.census = census,
                   .crossings = crossings,
                   .occupancy = crossings + statistics->crossings,
                   .floor_left = crossings + statistics->crossings + statistics->occupancy,
                   .departures = (Departure *)statistics->departures.memory,
                   .frame = (TrajectorySample *)statistics->frame.memory};
}

void statistics_expect(Statistics *statistics, int32_t people) {
    size_t used = statistics->census.departed * sizeof(Departure);
    buffer_reserve(statistics->backend, &statistics->departures, used + people * sizeof(Departure),
                   used);
}

static void clear_totals(Statistics *statistics, size_t offset, size_t bytes) {
    if (!backend_failed(statistics->backend)) {
        statistics->backend->calls->clear(statistics->backend, statistics->totals.memory + offset,
                                          bytes);
    }
}

void statistics_fetch_census(Statistics *statistics) {
    statistics->census =
        *(const Census *)buffer_fetch(statistics->backend, &statistics->totals, 0, sizeof(Census));
    clear_totals(statistics, offsetof(Census, walking_on),
                 sizeof(Census) - offsetof(Census, walking_on));
}

const int64_t *statistics_fetch_crossings(Statistics *statistics) {
    return buffer_fetch(statistics->backend, &statistics->totals, sizeof(Census),
                        statistics->crossings * sizeof(int64_t));
}

void statistics_fetch_counts(Statistics *statistics, int64_t *counts) {
    size_t bytes = counts_bytes(statistics);
    memcpy(counts, buffer_fetch(statistics->backend, &statistics->totals, sizeof(Census), bytes),
           bytes);
    clear_totals(statistics, sizeof(Census) + statistics->crossings * sizeof(int64_t),
                 statistics->occupancy * sizeof(int64_t));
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

void statistics_archive(Statistics *statistics, Archive *archive) {
    Census *own =
        buffer_fetch(statistics->backend, &statistics->totals, 0, totals_bytes(statistics));
    Census *all = memcpy(NEW(char, totals_bytes(statistics)), own, totals_bytes(statistics));
    int64_t *crossings = (int64_t *)(all + 1);
    int64_t *floor_left = crossings + statistics->crossings + statistics->occupancy;
    comm_highest(&all->max_overlap, 1);
    comm_highest(&all->max_slimming, 1);
    comm_sum(crossings, statistics->crossings);
    comm_highest(floor_left, statistics->floors);
    ARCHIVE(archive, all->max_overlap);
    ARCHIVE(archive, all->max_slimming);
    ARCHIVE_ARRAY(archive, crossings, statistics->crossings);
    ARCHIVE_ARRAY(archive, floor_left, statistics->floors);
    if (archive->is_reading) {
        // Rank 0 carries the sums on.
        memset(crossings, 0, comm_rank() > 0 ? statistics->crossings * sizeof *crossings : 0);
        memcpy(own, all, totals_bytes(statistics));
        buffer_upload(statistics->backend, &statistics->totals, totals_bytes(statistics));
        statistics->backend->calls->wait(statistics->backend);
    }
    free(all);
}
