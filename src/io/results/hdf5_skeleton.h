// A *skeleton* is all bytes of a closed HDF5 file but the chunks of its growing table.  A kill can
// leave HDF5's own structures half written, but rows never move or change once they are there. So
// writing this back, and cutting off the rest, gives the file as it was, whatever has happened to
// it since, and whichever version of HDF5 is to open it.
#pragma once

#include <hdf5.h>

#include "core/base/archive.h"
#include "io/results/file.h"

typedef struct {
    int64_t offset, bytes;
} FileSpan;

// Starts zeroed.
typedef struct {
    LIST(FileSpan) gaps; // before, between and after the chunks
    LIST(char) bytes;    // of those
    int64_t file_bytes;
    FileSpan last_rows; // by which the file is known again
    int64_t checksum;   // of those
} Skeleton;

// Call it while the table is open. Returns false if HDF5 fails.
bool skeleton_find(Skeleton *skeleton, hid_t dataset, int64_t rows, int64_t chunk_rows,
                   int64_t row_bytes);
// Call it once the table is closed.
bool skeleton_read(Skeleton *skeleton, const File *file, Error *error);
// Refuses a file that is not the one that it was read from.
bool skeleton_check(const Skeleton *skeleton, const File *file, Error *error);
bool skeleton_write_back(const Skeleton *skeleton, File *file, Error *error);
void skeleton_archive(Skeleton *skeleton, Archive *archive);
void skeleton_free(Skeleton *skeleton);
