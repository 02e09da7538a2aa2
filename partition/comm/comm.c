#include "partition/comm/comm.h"

#include <mpi.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "partition/comm/comm_counts.h"
#include "partition/comm/handle.h"

#ifdef OPEN_MPI
#include <mpi-ext.h>
#endif

struct Comm {
    MPI_Comm mpi;
    int rank, size;
    int node_size, node_rank, node_cpus;
};

static Comm world = {.size = 1, .node_size = 1, .node_cpus = 1};

const Comm *comm_world(void) {
    return &world;
}

MPI_Comm comm_handle(const Comm *comm) {
    return comm->mpi;
}

static void join(Comm *group, MPI_Comm ranks) {
    group->mpi = ranks;
    MPI_Comm_rank(ranks, &group->rank);
    MPI_Comm_size(ranks, &group->size);
}

Comm *comm_split(const Comm *whole, int number) {
    MPI_Comm ranks = MPI_COMM_NULL;
    MPI_Comm_split(whole->mpi, number, 0, &ranks);
    Comm *part = NEW(Comm, 1);
    *part = *whole;
    join(part, ranks);
    return part;
}

void comm_free(Comm *comm) {
    MPI_Comm_free(&comm->mpi);
    free(comm);
}

// A launcher may have bound each rank to CPUs of its own, or all of them to the same few.
static int count_cpus(MPI_Comm node) {
    cpu_set_t allowed;
    CPU_ZERO(&allowed);
    sched_getaffinity(0, sizeof allowed, &allowed);
    count_collective(sizeof allowed);
    MPI_Allreduce(MPI_IN_PLACE, &allowed, sizeof allowed, MPI_BYTE, MPI_BOR, node);
    return CPU_COUNT(&allowed);
}

static void prepare_to_run_alone(void) {
    // Open MPI would start a helper process that wants ssh, and probe network hardware for a fifth
    // of a second although there is nobody to talk to.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    // All of a user's lone processes would share one temporary folder, which one that ends removes
    // under one that starts. Only OMPIO's shared file pointers use it.
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
    setenv("OMPI_MCA_sharedfp", "^sm", 0);
}

void comm_start(int *argc, char ***argv) {
    if (!getenv("OMPI_COMM_WORLD_SIZE") && !getenv("PMIX_RANK") && !getenv("PMI_RANK")) {
        prepare_to_run_alone();
    }
    int provided = 0;
    MPI_Init_thread(argc, argv, MPI_THREAD_FUNNELED, &provided);
    join(&world, MPI_COMM_WORLD);

    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &world.node_size);
    MPI_Comm_rank(node, &world.node_rank);
    world.node_cpus = count_cpus(node);
    MPI_Comm_free(&node);
}

void comm_stop(void) {
    MPI_Finalize();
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

bool comm_reaches_devices(void) {
#if defined(OMPI_HAVE_MPI_EXT_CUDA) && OMPI_HAVE_MPI_EXT_CUDA
    // The library may say yes although the transport that it has chosen cannot.
    const char *staged = getenv("THRONG_STAGE_HALOS");
    return !(staged && staged[0] == '1') && MPIX_Query_cuda_support() == 1;
#else
    return false;
#endif
}

static void reduce(const Comm *comm, void *values, size_t count, MPI_Datatype type,
                   MPI_Op operation) {
    int bytes = 0;
    MPI_Type_size(type, &bytes);
    count_collective(count * bytes);
    MPI_Allreduce(MPI_IN_PLACE, values, (int)count, type, operation, comm->mpi);
}

static void broadcast(const Comm *comm, void *data, size_t bytes, int from) {
    count_collective(bytes);
    MPI_Bcast(data, (int)bytes, MPI_BYTE, from, comm->mpi);
}

void comm_sum(const Comm *comm, int64_t *values, size_t count) {
    reduce(comm, values, count, MPI_INT64_T, MPI_SUM);
}

void comm_max(const Comm *comm, double *values, size_t count) {
    reduce(comm, values, count, MPI_DOUBLE, MPI_MAX);
}

// MPI passes no context to a user-defined reduction, so the order is kept here.
static int (*current_order)(const void *, const void *);

// Reduces one record. It is copied first, because MPI aligns its buffers only as bytes.
static void keep_first(void *offered, void *kept, int *count, MPI_Datatype *type) {
    (void)count;
    int bytes = 0;
    MPI_Type_size(*type, &bytes);
    char *both = NEW(char, 2 * bytes);
    memcpy(both, offered, (size_t)bytes);
    memcpy(both + bytes, kept, (size_t)bytes);
    if (current_order(both, both + bytes) < 0) {
        memcpy(kept, offered, (size_t)bytes);
    }
    free(both);
}

void comm_first(const Comm *comm, void *record, size_t bytes,
                int (*compare)(const void *, const void *)) {
    MPI_Datatype type = MPI_DATATYPE_NULL;
    MPI_Op operation = MPI_OP_NULL;
    MPI_Type_contiguous((int)bytes, MPI_BYTE, &type);
    MPI_Type_commit(&type);
    MPI_Op_create(keep_first, true, &operation);
    current_order = compare;
    reduce(comm, record, 1, type, operation);
    MPI_Op_free(&operation);
    MPI_Type_free(&type);
}

int64_t comm_sum_before(const Comm *comm, int64_t value) {
    int64_t through = 0;
    count_collective(sizeof value);
    MPI_Scan(&value, &through, 1, MPI_INT64_T, MPI_SUM, comm->mpi);
    return through - value;
}

void comm_broadcast(const Comm *comm, void *data, size_t bytes) {
    broadcast(comm, data, bytes, 0);
}

bool comm_agree(const Comm *comm, Error *error) {
    struct {
        long order;
        int rank;
    } first = {error->status == STATUS_OK ? INT64_MAX : error->order, comm->rank};
    reduce(comm, &first, 1, MPI_LONG_INT, MPI_MINLOC);
    if (first.order == INT64_MAX) {
        return true;
    }
    broadcast(comm, error, sizeof *error, first.rank);
    return false;
}

void comm_highest(const Comm *comm, int64_t *values, size_t count) {
    reduce(comm, values, count, MPI_INT64_T, MPI_MAX);
}

void comm_highest_on_first(const Comm *comm, uint16_t *values, size_t count) {
    count_collective(count * sizeof *values);
    MPI_Reduce(comm->rank == 0 ? MPI_IN_PLACE : values, comm->rank == 0 ? values : NULL, (int)count,
               MPI_UINT16_T, MPI_MAX, 0, comm->mpi);
}
