// The memory behind a step's `Tally`, and its way back to the host.
#pragma once

#include "backend/buffer.h"
#include "base/memory.h"
#include "output/results.h"

typedef LIST(Departure) DepartureList;

typedef struct {
    Backend *backend;
    size_t crossings, occupancy; // how many totals there are of each, as in `Sample`
    size_t floors;
    Buffer totals; // the census, then those, then `Tally.floor_left`
    Buffer departures, frame;
    Census census; // as last fetched
} Ledger;

// One of the next two must follow.
void ledger_create(Ledger *ledger, Backend *backend, const Scenario *scenario);
// For a new ledger: those who left before its first step. It counts no crossings for them.
void ledger_add_departures(Ledger *ledger, const DepartureList *departures);
// The same for those who start in an exit, whose crossings count.
void ledger_add_early(Ledger *ledger, const DepartureList *early);
void ledger_free(Ledger *ledger);
// Collective. The totals of all ranks, without the departures. Read them into a new ledger.
void ledger_archive(Ledger *ledger, Archive *archive);
// They stay valid until the next step.
const Departure *ledger_fetch_departures(Ledger *ledger);
Tally ledger_tally(const Ledger *ledger);

// Makes room for so many more departures.
void ledger_expect(Ledger *ledger, int32_t people);
// Updates `census`, and starts its counts for one step anew.
void ledger_fetch_census(Ledger *ledger);
// They stay valid until the next fetch.
const int64_t *ledger_fetch_crossings(Ledger *ledger);
// The crossings, then the occupancy, which starts anew.
void ledger_fetch_counts(Ledger *ledger, int64_t *counts);
// As `Tally.floor_left`. They stay valid until the next fetch.
const int64_t *ledger_fetch_floor_left(Ledger *ledger);
