// What the readers of a table's header and of its rows share.
#pragma once

#include "scenario/formats/csv_fields.h"
#include "scenario/formats/table.h"
#include "scenario/formats/text.h"

enum { UNNAMED = -1 };

typedef struct {
    const TableForm *form;
    Loader *loader;
    TextFile *file;
    Pool *scratch;
    Error *error;
    char separator;
    int width; // fields up to the last one with a name
    int columns[MAX_FIELDS];
    char decimal_mark; // the first that was met
    int decimal_line;  // the line on which it was met
    bool mark_is_sure; // some number would make no sense if the mark stood for thousands
    Box floor;
} Table;

static inline const char *quote(const Table *table, const char *text) {
    return node_describe(table->scratch, &(Node){.kind = NODE_TEXT, .text = text});
}

static inline double per_metre(const Table *table, int column) {
    return table->form->columns[column].range == &TABLE_PLACE ? table->loader->file_per_metre : 1;
}

// Finds the header below any title, and with it the separator and the columns.
bool read_table_header(Table *table);
