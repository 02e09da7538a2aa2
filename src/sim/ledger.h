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

// `early` are those who left before the first step.
void ledger_create(Ledger *ledger, Backend *backend, const Scenario *scenario,
                   const DepartureList *early);
void ledger_free(Ledger *ledger);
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
