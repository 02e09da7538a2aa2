// Limits on what a whole scenario may ask for. A short file can name a large one many times over,
// so each use counts.
#pragma once

#include "scenario/scenario.h"

typedef enum {
    BUDGET_BYTES,   // of the files that the scenario names
    BUDGET_ROWS,    // of its tables
    BUDGET_CORNERS, // of its shapes as drawn, and of areas again as cut to their floors
    BUDGET_CHOICES, // each group's of every exit, and each guide's of every group
    BUDGET_CELLS,
    BUDGET_TILES,
    BUDGET_KINDS
} BudgetKind;

typedef struct {
    double amounts[BUDGET_KINDS];
} Budget;

extern const Budget BUDGET_LIMITS;

// `scenario_load` with other limits.
Scenario *scenario_load_within(const struct Catalogue *catalogue, const Budget *limits,
                               const char *path, const char *const *settings, int setting_count,
                               Error *error);
