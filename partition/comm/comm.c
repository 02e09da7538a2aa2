#include "partition/comm/comm.h"

#include <mpi.h>
#include <sched.h>
#include <stdlib.h>

#include "core/base/memory.h"
#include "partition/comm/comm_counts.h"
#include "partition/comm/handle.h"

#ifdef OPEN_MPI
#include <mpi-ext.h>
#endif

struct Comm {
    MPI_Comm mpi; // MPI_COMM_NULL for a rank that is alone, and so never calls MPI
    int rank, size;
    int node_size, node_rank, node_cpus;
};

MPI_Comm comm_handle(const Comm *comm) {
    return comm->mpi;
}

static cpu_set_t allowed_cpus(void) {
    cpu_set_t allowed;
    CPU_ZERO(&allowed);
    sched_getaffinity(0, sizeof allowed, &allowed);
    return allowed;
}

// A launcher may have bound each rank to CPUs of its own, or all of them to the same few.
static int count_cpus(MPI_Comm node) {
    cpu_set_t allowed = allowed_cpus();
    count_collective(sizeof allowed);
    MPI_Allreduce(MPI_IN_PLACE, &allowed, sizeof allowed, MPI_BYTE, MPI_BOR, node);
    return CPU_COUNT(&allowed);
}

static void survey_node(Comm *comm) {
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(comm->mpi, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &comm->node_size);
    MPI_Comm_rank(node, &comm->node_rank);
    comm->node_cpus = count_cpus(node);
    MPI_Comm_free(&node);
}

Comm *comm_alone(void) {
    Comm *comm = NEW(Comm, 1);
    cpu_set_t allowed = allowed_cpus();
    *comm = (Comm){MPI_COMM_NULL, .size = 1, .node_size = 1, .node_cpus = CPU_COUNT(&allowed)};
    return comm;
}

Comm *comm_of(MPI_Comm ranks) {
    Comm *comm = comm_alone();
    MPI_Comm_rank(ranks, &comm->rank);
    MPI_Comm_size(ranks, &comm->size);
    if (comm->size > 1) {
        MPI_Comm_dup(ranks, &comm->mpi);
        survey_node(comm);
    }
    return comm;
}

static bool is_mpi_running(void) {
    int has_started = 0, has_stopped = 0;
    MPI_Initialized(&has_started);
    MPI_Finalized(&has_stopped);
    return has_started && !has_stopped;
}

Comm *comm_from_fortran(int handle, Error *error) {
    if (!is_mpi_running()) {
        error_input(error, (SourceLine){0},
                    "the MPI that Throng is linked to is not running; call MPI_Init first, and "
                    "build Throng against the MPI that your program uses");
        return NULL;
    }
    MPI_Comm ranks = MPI_Comm_f2c(handle);
    int joins_two_groups = 0;
    if (!ranks || ranks == MPI_COMM_NULL || MPI_Comm_test_inter(ranks, &joins_two_groups) ||
        joins_two_groups) {
        error_input(error, (SourceLine){0}, "the communicator is null, or an intercommunicator");
        return NULL;
    }
    return comm_of(ranks);
}

int comm_to_fortran(const Comm *comm) {
    return MPI_Comm_c2f(comm->size > 1 ? comm->mpi : MPI_COMM_SELF);
}

Comm *comm_split(const Comm *whole, int number) {
    if (whole->size == 1) {
        return memory_copy(whole, 1, sizeof *whole);
    }
    MPI_Comm ranks = MPI_COMM_NULL;
    MPI_Comm_split(whole->mpi, number, 0, &ranks);
    Comm *part = comm_of(ranks);
    MPI_Comm_free(&ranks);
    comm_share_node(part, whole->node_size, whole->node_rank);
    return part;
}

void comm_share_node(Comm *comm, int ranks, int place) {
    comm->node_size = ranks;
    comm->node_rank = place;
}

bool comm_is_usable(const Comm *comm) {
    return comm->size == 1 || is_mpi_running();
}

void comm_free(Comm *comm) {
    if (comm && comm->size > 1 && is_mpi_running()) {
        MPI_Comm_free(&comm->mpi);
    }
    free(comm);
}

int comm_rank(const Comm *comm) {
    return comm->rank;
}

int comm_size(const Comm *comm) {
    return comm->size;
}

int comm_node_size(const Comm *comm) {
    return comm->node_size;
}

int comm_node_rank(const Comm *comm) {
    return comm->node_rank;
}

int comm_node_cpus(const Comm *comm) {
    return comm->node_cpus;
}

bool comm_reaches_devices(const Comm *comm) {
#if defined(OMPI_HAVE_MPI_EXT_CUDA) && OMPI_HAVE_MPI_EXT_CUDA
    // The library may say yes although the transport that it has chosen cannot.
    const char *staged = getenv("THRONG_STAGE_HALOS");
    return comm->size > 1 && !(staged && staged[0] == '1') && MPIX_Query_cuda_support() == 1;
#else
    (void)comm;
    return false;
#endif
}
