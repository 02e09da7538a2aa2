// trajectory.h5, written by all ranks together. Every function is collective.
#pragma once

#include <hdf5.h>

#include "io/results/results.h"
#include "partition/comm/comm.h"

// A row is the same in memory and on disk, so that HDF5 has nothing to convert.
typedef struct __attribute__((packed)) {
    int32_t id, frame;
    double x, y; // m, in the user's coordinates, where a float would resolve only half a metre
    float z;     // m
    uint16_t floor;
    float space_lost; // left out unless a group has the personal space model
} TrajectoryRow;

enum { SHORT_ROW_BYTES = offsetof(TrajectoryRow, space_lost) };

// Returns the type of whole rows or of short ones. Release it with H5Tclose().
hid_t trajectory_row_type(size_t bytes);

typedef struct Trajectory Trajectory;

// Starts a new trajectory, or restores the one in `saved` if that is not NULL. Returns NULL on an
// error.
Trajectory *trajectory_open(const Comm *comm, const Scenario *scenario, Output output,
                            Archive *saved, Error *error);
// Whether it has outgrown its limit in memory, so that more frames are of no use.
bool trajectory_is_dropped(const Trajectory *trajectory);
// Syncs the frames so far. Only rank 0 adds to the archive.
bool trajectory_save(Trajectory *trajectory, Archive *archive, Error *error);
bool trajectory_add_frame(Trajectory *trajectory, int64_t frame, const FrameRow *rows, size_t count,
                          Error *error);
// Call it after the last frame of a run.
bool trajectory_finish(Trajectory *trajectory, Error *error);
// Writes the frames that are held back, closes the file and releases `trajectory`, which may be
// NULL.
bool trajectory_close(Trajectory *trajectory, Error *error);
