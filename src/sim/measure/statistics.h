// The memory behind a step's `Tally`, and its way back to the host.
#pragma once

#include "core/backend/buffer.h"
#include "core/base/memory.h"
#include "io/results/results.h"

typedef LIST(Departure) DepartureList;

typedef struct {
    Backend *backend;
    size_t crossings, occupancy; // how many totals there are of each, as in `Sample`
    size_t floors;
    Buffer totals; // the census, then those, then `Tally.floor_left`
    Buffer departures, frame;
    Census census; // as last fetched
} Statistics;

// One of the next two must follow.
void statistics_create(Statistics *statistics, Backend *backend, const Scenario *scenario);
// For a new statistics: those who left before its first step. It counts no crossings for them.
void statistics_add_departures(Statistics *statistics, const DepartureList *departures);
// The same for those who start in an exit, whose crossings count.
void statistics_add_early(Statistics *statistics, const DepartureList *early);
void statistics_free(Statistics *statistics);
// Collective. The totals of all ranks, without the departures. Read them into a new statistics.
void statistics_archive(Statistics *statistics, Archive *archive);
// They stay valid until the next step.
const Departure *statistics_fetch_departures(Statistics *statistics);
Tally statistics_tally(const Statistics *statistics);

// Makes room for so many more departures.
void statistics_expect(Statistics *statistics, int32_t people);
// Updates `census`, and starts its counts for one step anew.
void statistics_fetch_census(Statistics *statistics);
// They stay valid until the next fetch.
const int64_t *statistics_fetch_crossings(Statistics *statistics);
// The crossings, then the occupancy, which starts anew.
void statistics_fetch_counts(Statistics *statistics, int64_t *counts);
// As `Tally.floor_left`. They stay valid until the next fetch.
const int64_t *statistics_fetch_floor_left(Statistics *statistics);
