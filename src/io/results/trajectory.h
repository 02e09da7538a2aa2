// trajectory.h5, written by all ranks together. Every function is collective.
#pragma once

#include <hdf5.h>

#include "io/results/results.h"
#include "partition/comm/comm.h"

// The same in memory and on disk, so that HDF5 has nothing to convert.
typedef struct __attribute__((packed)) {
    int32_t id, frame;
    double x, y; // m, in the user's coordinates, where a float would resolve only half a metre
    float z;     // m
    uint16_t floor;
    float space_lost; // cut off unless a group has the personal space model
} TrajectoryRow;

enum { SHORT_ROW_BYTES = offsetof(TrajectoryRow, space_lost) };

// Of whole rows or short ones. Release it with H5Tclose().
hid_t trajectory_row_type(size_t bytes);

typedef struct Trajectory Trajectory;

// A new one; or, unless `saved` is NULL, the one that was saved there. NULL on an error.
Trajectory *trajectory_open(const Comm *comm, const Scenario *scenario, const char *directory,
                            Archive *saved, Error *error);
// Makes the frames so far safe. Only rank 0 adds to the archive.
bool trajectory_save(Trajectory *trajectory, Archive *archive, Error *error);
bool trajectory_add_frame(Trajectory *trajectory, int64_t frame, const FrameRow *rows, size_t count,
                          Error *error);
// Writes the frames that are held back, closes the file and releases `trajectory`. Takes NULL.
bool trajectory_close(Trajectory *trajectory, Error *error);
