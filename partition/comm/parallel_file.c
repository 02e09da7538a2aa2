#include "partition/comm/parallel_file.h"

#include <hdf5.h>
#include <mpi.h>
#include <stdio.h>
#include <string.h>

#include "core/base/memory.h"
#include "partition/comm/comm.h"
#include "partition/comm/comm_counts.h"
#include "partition/comm/handle.h"

int64_t parallel_file_place(const Comm *comm, int64_t start, const int64_t *sizes, size_t count,
                            int64_t *places) {
    int64_t *totals = NEW(int64_t, count);
    memcpy(totals, sizes, count * sizeof *totals);
    comm_sum(comm, totals, count);
    count_collective(count * sizeof *sizes);
    MPI_Scan(sizes, places, (int)count, MPI_INT64_T, MPI_SUM, comm_handle(comm));
    for (size_t i = 0; i < count; i++) {
        places[i] += start - sizes[i];
        start += totals[i];
    }
    free(totals);
    return start;
}

// Open MPI's own MPI-IO is known to hang under HDF5 (HDFGroup/hdf5#1227). It also makes either lock
// files beside ours, or a semaphore that all runs on a machine would share by the file's name. So
// ROMIO is preferred where there is one. The user's own settings win.
static void prefer_romio(void) {
    setenv("OMPI_MCA_io_romio321_priority", "100", 0);
    setenv("OMPI_MCA_io_romio341_priority", "100", 0);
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
    prefer_romio();
    // ROMIO takes all before a colon, as in "out-12:30/", for the name of a file system.
    char alias[32];
    snprintf(alias, sizeof alias, "/proc/self/fd/%d", descriptor);
    return open_with_hints(comm, strchr(path, ':') ? alias : path);
}
