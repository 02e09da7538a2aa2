#include "sim/ledger.h"

#include <string.h>

#include "partition/comm.h"

static size_t counts_bytes(const Ledger *ledger) {
    return (ledger->crossings + ledger->occupancy) * sizeof(int64_t);
}

static size_t totals_bytes(const Ledger *ledger) {
    return sizeof(Census) + counts_bytes(ledger) + ledger->floors * sizeof(int64_t);
}

void ledger_create(Ledger *ledger, Backend *backend, const Scenario *scenario) {
    *ledger = (Ledger){.backend = backend,
                       .crossings = 2 * (size_t)counter_count(scenario),
                       .occupancy = 2 * (size_t)scenario->area_count,
                       .floors = (size_t)scenario->floor_count};
    buffer_reserve(backend, &ledger->totals, totals_bytes(ledger), 0);
    memset(buffer_staging(backend, &ledger->totals), 0, totals_bytes(ledger));
}

void ledger_add_departures(Ledger *ledger, const DepartureList *departures) {
    Backend *backend = ledger->backend;
    size_t bytes = departures->count * sizeof(Departure);
    ledger->census.departed = (int64_t)departures->count;
    *(Census *)buffer_staging(backend, &ledger->totals) = ledger->census;
    buffer_upload(backend, &ledger->totals, totals_bytes(ledger));
    buffer_reserve(backend, &ledger->departures, bytes, 0);
    backend->calls->copy(backend, ledger->departures.memory, departures->items, bytes, COPY_IN);
    backend->calls->wait(backend);
}

void ledger_add_early(Ledger *ledger, const DepartureList *early) {
    int64_t *crossings =
        (int64_t *)((Census *)buffer_staging(ledger->backend, &ledger->totals) + 1);
    for (size_t e = 0; e < early->count; e++) {
        crossings[2 * (size_t)early->items[e].exit]++;
    }
    ledger_add_departures(ledger, early);
}

void ledger_free(Ledger *ledger) {
    buffer_free(ledger->backend, &ledger->totals);
    buffer_free(ledger->backend, &ledger->departures);
    buffer_free(ledger->backend, &ledger->frame);
}

Tally ledger_tally(const Ledger *ledger) {
    Census *census = (Census *)ledger->totals.memory;
    if (!census) {
        return (Tally){0};
    }
    int64_t *crossings = (int64_t *)(census + 1);
    return (Tally){.census = census,
                   .crossings = crossings,
                   .occupancy = crossings + ledger->crossings,
                   .floor_left = crossings + ledger->crossings + ledger->occupancy,
                   .departures = (Departure *)ledger->departures.memory,
                   .frame = (Sighting *)ledger->frame.memory};
}

void ledger_expect(Ledger *ledger, int32_t people) {
    size_t used = ledger->census.departed * sizeof(Departure);
    buffer_reserve(ledger->backend, &ledger->departures, used + people * sizeof(Departure), used);
}

static void clear_totals(Ledger *ledger, size_t offset, size_t bytes) {
    if (!backend_failed(ledger->backend)) {
        ledger->backend->calls->clear(ledger->backend, ledger->totals.memory + offset, bytes);
    }
}

void ledger_fetch_census(Ledger *ledger) {
    ledger->census =
        *(const Census *)buffer_fetch(ledger->backend, &ledger->totals, 0, sizeof(Census));
    clear_totals(ledger, offsetof(Census, walking_on),
                 sizeof(Census) - offsetof(Census, walking_on));
}

const int64_t *ledger_fetch_crossings(Ledger *ledger) {
    return buffer_fetch(ledger->backend, &ledger->totals, sizeof(Census),
                        ledger->crossings * sizeof(int64_t));
}

void ledger_fetch_counts(Ledger *ledger, int64_t *counts) {
    size_t bytes = counts_bytes(ledger);
    memcpy(counts, buffer_fetch(ledger->backend, &ledger->totals, sizeof(Census), bytes), bytes);
    clear_totals(ledger, sizeof(Census) + ledger->crossings * sizeof(int64_t),
                 ledger->occupancy * sizeof(int64_t));
}

const int64_t *ledger_fetch_floor_left(Ledger *ledger) {
    return buffer_fetch(ledger->backend, &ledger->totals, sizeof(Census) + counts_bytes(ledger),
                        ledger->floors * sizeof(int64_t));
}

const Departure *ledger_fetch_departures(Ledger *ledger) {
    return buffer_fetch(ledger->backend, &ledger->departures, 0,
                        ledger->census.departed * sizeof(Departure));
}

void ledger_archive(Ledger *ledger, Archive *archive) {
    Census *own = buffer_fetch(ledger->backend, &ledger->totals, 0, totals_bytes(ledger));
    Census *all = memcpy(NEW(char, totals_bytes(ledger)), own, totals_bytes(ledger));
    int64_t *crossings = (int64_t *)(all + 1);
    int64_t *floor_left = crossings + ledger->crossings + ledger->occupancy;
    comm_highest(&all->max_overlap, 1);
    comm_highest(&all->max_slimming, 1);
    comm_sum(crossings, ledger->crossings);
    comm_highest(floor_left, ledger->floors);
    ARCHIVE(archive, all->max_overlap);
    ARCHIVE(archive, all->max_slimming);
    ARCHIVE_ARRAY(archive, crossings, ledger->crossings);
    ARCHIVE_ARRAY(archive, floor_left, ledger->floors);
    if (archive->is_reading) {
        // Rank 0 carries the sums on.
        memset(crossings, 0, comm_rank() > 0 ? ledger->crossings * sizeof *crossings : 0);
        memcpy(own, all, totals_bytes(ledger));
        buffer_upload(ledger->backend, &ledger->totals, totals_bytes(ledger));
        ledger->backend->calls->wait(ledger->backend);
    }
    free(all);
}
