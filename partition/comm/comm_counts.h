// What this rank has handed to MPI since the program began. HDF5's own calls are not among it.
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    int64_t messages, bytes; // sent to single ranks
    // The bytes are those of this rank's own buffer, however MPI then passes them on.
    int64_t collectives, collective_bytes;
} CommCounts;

CommCounts comm_counts(void);

// The files of this folder call these beside each call of MPI.
void count_message(size_t bytes);
void count_collective(size_t bytes);
