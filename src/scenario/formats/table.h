// Reads a CSV table with a row of numbers for each place, as spreadsheets in any language save it.
#pragma once

#include "scenario/schema/loader.h"

enum { TABLE_X, TABLE_Y, MAX_TABLE_COLUMNS = 8 };

// Where a column's "1.250" could also mean 1250.
typedef enum { THOUSANDS_NEVER, THOUSANDS_AS_X, THOUSANDS_AS_Y, THOUSANDS_ALWAYS } Thousands;

typedef struct {
    const Range *range;
    Thousands thousands;
    bool required;
    int paired_with; // the column of a point's other coordinate, which it needs; or 0
} TableColumn;

typedef struct {
    const char *names[MAX_TABLE_COLUMNS + 1]; // x and y first; ends in NULL
    TableColumn columns[MAX_TABLE_COLUMNS];
    const char *if_empty; // the advice for a table without rows
} TableForm;

extern const Range TABLE_PLACE;

// A cell is NAN where it was not given.
typedef bool (*CellTaker)(const double *cells, SourceLine source, void *context);

// Hands each row to `take`, until that returns false. `path` must outlive the scenario.
bool read_table(Loader *loader, const TableForm *form, const char *path, SourceLine named_at,
                int floor, CellTaker take, void *context);
