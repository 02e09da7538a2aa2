// Reads an HDF5 file of a result, on one rank.
#pragma once

#include <hdf5.h>

#include "core/base/error.h"

// After its first error, it gives zeros.
typedef struct {
    char *path;
    hid_t file, dataset, row_type;
    int64_t rows;
    Error *error;
} StoredTable;

// Takes over `row_type`. The table needs stored_close even after an error.
StoredTable stored_open(const char *directory, const char *file, const char *dataset,
                        hid_t row_type, Error *error);
void stored_close(StoredTable *table);
// Unless `sound`, records that the file is not as Throng wrote it. Returns false after any error.
bool stored_check(const StoredTable *table, bool sound);
// Reads up to `most` rows from `first` on, and returns how many.
int64_t stored_read(const StoredTable *table, int64_t first, int64_t most, void *rows);
// These read attributes of the object at a path in the file. Release the text with H5free_memory().
double stored_number(const StoredTable *table, const char *object, const char *name);
char *stored_text(const StoredTable *table, const char *object, const char *name);
