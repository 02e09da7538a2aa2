// An HDF5 file to whose table all ranks add rows. Every function is collective, and fails on all
// ranks or on none.
#pragma once

#include "core/base/archive.h"
#include "io/results/hdf5_layout.h"
#include "partition/comm/comm.h"

typedef struct Hdf5Table Hdf5Table;

// Takes over the layout's row type. NULL on an error.
Hdf5Table *hdf5_table_open(const Comm *comm, Hdf5Layout layout, const Scenario *scenario,
                           const char *directory, Error *error);
// Adds sections one after another, each made of every rank's rows in the order of the ranks.
// `counts` has this rank's for each.
bool hdf5_table_append(Hdf5Table *table, const void *rows, const int64_t *counts, int sections,
                       Error *error);
// Makes the rows so far safe. Rank 0 notes what brings the file back to them.
bool hdf5_table_save(Hdf5Table *table, Archive *archive, Error *error);
// On one rank. Refuses a file that cannot be brought back, and changes nothing.
bool hdf5_table_check(const char *directory, const char *name, Archive *archive, Error *error);
// Opens such a file again as it was then. NULL on an error.
Hdf5Table *hdf5_table_restore(const Comm *comm, Hdf5Layout layout, const char *directory,
                              Archive *archive, Error *error);
// Takes NULL.
bool hdf5_table_close(Hdf5Table *table, Error *error);
