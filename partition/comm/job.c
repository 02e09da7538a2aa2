#include "partition/comm/job.h"

#include <stdlib.h>

#include "partition/comm/handle.h"

static Comm *world;

static void prepare_to_run_alone(void) {
    // Open MPI would start a helper process that wants ssh, and probe network hardware for a fifth
    // of a second although there is nobody to talk to.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    // All of a user's lone processes would share one temporary folder, which one that ends removes
    // under one that starts.
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
}

// Open MPI's own MPI-IO is known to hang under HDF5 (HDFGroup/hdf5#1227). It also makes either lock
// files beside ours, or a semaphore that all runs on a machine would share by the file's name. So
// ROMIO is preferred where there is one. The user's own settings win.
static void prefer_romio(void) {
    setenv("OMPI_MCA_io_romio321_priority", "100", 0);
    setenv("OMPI_MCA_io_romio341_priority", "100", 0);
}

void comm_start(int *argc, char ***argv) {
    if (!getenv("OMPI_COMM_WORLD_SIZE") && !getenv("PMIX_RANK") && !getenv("PMI_RANK")) {
        prepare_to_run_alone();
    }
    prefer_romio();
    int provided = 0;
    MPI_Init_thread(argc, argv, MPI_THREAD_FUNNELED, &provided);
    world = comm_of(MPI_COMM_WORLD);
}

void comm_stop(void) {
    comm_free(world);
    world = NULL;
    MPI_Finalize();
}

const Comm *comm_world(void) {
    if (!world) { // as in a test that starts no MPI
        world = comm_alone();
    }
    return world;
}
