// What the ranks need from MPI to write one file together.
#pragma once

#include "partition/comm/comm.h"
#include <stddef.h>
#include <stdint.h>

// Collective. Lays out `count` sections one after another from `start`, each made of every rank's
// piece in the order of the ranks. Gives where this rank's pieces begin, and returns the end.
int64_t parallel_file_place(const Comm *comm, int64_t start, const int64_t *sizes, size_t count,
                            int64_t *places);

// Collective. Opens an HDF5 file for writing. This rank must keep it open as `descriptor`
// meanwhile. Returns its hid_t, which is negative on failure.
int64_t parallel_file_open_hdf5(const Comm *comm, const char *path, int descriptor);
