// The names of the timed phases.
#pragma once

#include "core/base/phase.h"

// Returns the name that the user sees.
static inline const char *phase_name(int phase) {
    static const char *const names[] = {
        [PHASE_EXCHANGE] = "exchange",     [PHASE_SORT] = "sort",     [PHASE_PLAN] = "plan",
        [PHASE_ROUTE] = "route",           [PHASE_AVOID] = "avoid",   [PHASE_MOVE] = "move",
        [PHASE_MEASURE] = "measure",       [PHASE_OUTPUT] = "output", [PHASE_BALANCE] = "balance",
        [PHASE_CHECKPOINT] = "checkpoint",
    };
    _Static_assert(sizeof names / sizeof *names == PHASE_COUNT, "name every phase");
    return names[phase];
}
