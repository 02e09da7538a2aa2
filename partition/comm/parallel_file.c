#include "partition/comm/parallel_file.h"

#include <hdf5.h>
#include <mpi.h>
#include <stdio.h>
#include <string.h>

#include "core/base/memory.h"
#include "partition/comm/comm.h"
#include "partition/comm/handle.h"

int64_t parallel_file_place(const Comm *comm, int64_t start, const int64_t *sizes, size_t count,
                            int64_t *places) {
    int64_t *totals = memory_copy(sizes, count, sizeof *sizes);
    comm_sum(comm, totals, count);
    comm_running_sum(comm, memcpy(places, sizes, count * sizeof *places), count);
    for (size_t i = 0; i < count; i++) {
        places[i] += start - sizes[i];
        start += totals[i];
    }
    free(totals);
    return start;
}

// The run holds a lock on the directory, and a cluster's file system may have none for files.
static hid_t open_alone(const char *path) {
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_file_locking(access, false, true);
    hid_t file = H5Fopen(path, H5F_ACC_RDWR, access);
    H5Pclose(access);
    return file;
}

static hid_t open_with_hints(const Comm *comm, const char *path) {
    MPI_Info hints = MPI_INFO_NULL;
    MPI_Info_create(&hints);
    // A rank's rows lie in long runs. Sieving would read and lock the gaps between them, and on one
    // machine, gathering them on one rank would only copy them.
    MPI_Info_set(hints, "romio_ds_write", "disable");
    if (comm_node_size(comm) >= comm_size(comm)) {
        MPI_Info_set(hints, "romio_cb_write", "disable");
    }
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_mpio(access, comm_handle(comm), hints);
    hid_t file = H5Fopen(path, H5F_ACC_RDWR, access);
    H5Pclose(access);
    MPI_Info_free(&hints);
    return file;
}

int64_t parallel_file_open_hdf5(const Comm *comm, const char *path, int descriptor) {
    if (comm_size(comm) == 1) {
        return open_alone(path);
    }
    // ROMIO takes all before a colon, as in "out-12:30/", for the name of a file system.
    char alias[32];
    snprintf(alias, sizeof alias, "/proc/self/fd/%d", descriptor);
    return open_with_hints(comm, strchr(path, ':') ? alias : path);
}
