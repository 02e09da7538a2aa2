// Reads an HDF5 file of a result, on one rank.
#pragma once

#include <hdf5.h>

#include "base/problem.h"

// After its first problem, it gives zeros.
typedef struct {
    char *path;
    hid_t file, dataset, row_type;
    int64_t rows;
    Problem *problem;
} StoredTable;

// Takes over `row_type`. Close it also after a problem.
StoredTable stored_open(const char *directory, const char *file, const char *dataset,
                        hid_t row_type, Problem *problem);
void stored_close(StoredTable *table);
// Records that the file is not as Throng wrote it, unless `sound`. False after any problem.
bool stored_check(const StoredTable *table, bool sound);
// Up to `most` rows from `first` on. Returns how many.
int64_t stored_read(const StoredTable *table, int64_t first, int64_t most, void *rows);
// Attributes of the object at a path in the file. Release the text with H5free_memory().
double stored_number(const StoredTable *table, const char *object, const char *name);
char *stored_text(const StoredTable *table, const char *object, const char *name);
