// Caps on flow. A capped exit, link or door earns credit with time, pays one for each who passes,
// and bars the way while it has less than one. People who pass abreast in one step leave a debt.
#pragma once

#include "base/memory.h"
#include "scenario/scenario.h"

typedef struct {
    int counter;
    double max_flow; // people a second
    double credit;
    int64_t passed; // both ways, since the start
} Turnstile;

typedef LIST(Turnstile) Turnstiles;

Turnstiles turnstiles_create(const Scenario *scenario);
// `passed` is over all ranks, after a step of that duration; or before the first, with 0.
void turnstile_settle(Turnstile *turnstile, int64_t passed, double duration);
