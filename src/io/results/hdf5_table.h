// An HDF5 file to whose table all ranks add rows. Every function is collective, and fails on all
// ranks or on none.
#pragma once

#include "core/base/archive.h"
#include "io/results/hdf5_layout.h"
#include "partition/comm/comm.h"

typedef struct Hdf5Table Hdf5Table;

// Takes over the layout's row type. Returns NULL on an error.
Hdf5Table *hdf5_table_open(const Comm *comm, Hdf5Layout layout, const Scenario *scenario,
                           const char *directory, Error *error);
// Adds sections one after another, each made of every rank's rows in the order of the ranks.
// `counts` has this rank's for each.
bool hdf5_table_append(Hdf5Table *table, const void *rows, const int64_t *counts, int sections,
                       Error *error);
// Syncs the rows so far. Rank 0 archives what it takes to restore the file to them.
bool hdf5_table_save(Hdf5Table *table, Archive *archive, Error *error);
// One rank calls this. It refuses a file that cannot be restored, and changes nothing.
bool hdf5_table_check(const char *directory, const char *name, Archive *archive, Error *error);
// Opens such a file again as it was when it was saved. Returns NULL on an error.
Hdf5Table *hdf5_table_restore(const Comm *comm, Hdf5Layout layout, const char *directory,
                              Archive *archive, Error *error);
// The table may be NULL.
bool hdf5_table_close(Hdf5Table *table, Error *error);
