// The collective operations of comm.h. On one rank each is counted, but does not call MPI.
#include <mpi.h>
#include <string.h>

#include "core/base/memory.h"
#include "partition/comm/comm.h"
#include "partition/comm/comm_counts.h"
#include "partition/comm/handle.h"

static bool count_and_ask_mpi(const Comm *comm, size_t bytes) {
    count_collective(bytes);
    return comm_size(comm) > 1;
}

static void reduce(const Comm *comm, void *values, size_t count, size_t size, MPI_Datatype type,
                   MPI_Op operation) {
    if (count_and_ask_mpi(comm, count * size)) {
        MPI_Allreduce(MPI_IN_PLACE, values, (int)count, type, operation, comm_handle(comm));
    }
}

// MPI counts in 31 bits.
static void broadcast(const Comm *comm, void *data, size_t bytes, int from) {
    const size_t most = 1 << 30;
    for (size_t done = 0; done == 0 || done < bytes; done += most) {
        size_t piece = bytes - done < most ? bytes - done : most;
        if (count_and_ask_mpi(comm, piece)) {
            MPI_Bcast(done ? (char *)data + done : data, (int)piece, MPI_BYTE, from,
                      comm_handle(comm));
        }
    }
}

void comm_sum(const Comm *comm, int64_t *values, size_t count) {
    reduce(comm, values, count, sizeof *values, MPI_INT64_T, MPI_SUM);
}

void comm_max(const Comm *comm, double *values, size_t count) {
    reduce(comm, values, count, sizeof *values, MPI_DOUBLE, MPI_MAX);
}

// MPI passes no context to a user-defined reduction, so the order is kept here.
static _Thread_local int (*current_order)(const void *, const void *);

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
    if (!count_and_ask_mpi(comm, bytes)) {
        return;
    }
    MPI_Datatype type = MPI_DATATYPE_NULL;
    MPI_Op operation = MPI_OP_NULL;
    MPI_Type_contiguous((int)bytes, MPI_BYTE, &type);
    MPI_Type_commit(&type);
    MPI_Op_create(keep_first, true, &operation);
    current_order = compare;
    MPI_Allreduce(MPI_IN_PLACE, record, 1, type, operation, comm_handle(comm));
    MPI_Op_free(&operation);
    MPI_Type_free(&type);
}

void comm_running_sum(const Comm *comm, int64_t *values, size_t count) {
    if (count_and_ask_mpi(comm, count * sizeof *values)) {
        MPI_Scan(MPI_IN_PLACE, values, (int)count, MPI_INT64_T, MPI_SUM, comm_handle(comm));
    }
}

int64_t comm_sum_before(const Comm *comm, int64_t value) {
    int64_t through = value;
    comm_running_sum(comm, &through, 1);
    return through - value;
}

void comm_broadcast(const Comm *comm, void *data, size_t bytes) {
    broadcast(comm, data, bytes, 0);
}

bool comm_agree(const Comm *comm, Error *error) {
    struct {
        long order;
        int rank;
    } first = {error->status == STATUS_OK ? INT64_MAX : error->order, comm_rank(comm)};
    reduce(comm, &first, 1, sizeof first.order + sizeof first.rank, MPI_LONG_INT, MPI_MINLOC);
    if (first.order == INT64_MAX) {
        return true;
    }
    broadcast(comm, error, sizeof *error, first.rank);
    return false;
}

void comm_highest(const Comm *comm, int64_t *values, size_t count) {
    reduce(comm, values, count, sizeof *values, MPI_INT64_T, MPI_MAX);
}

void comm_highest_on_first(const Comm *comm, uint16_t *values, size_t count) {
    if (!count_and_ask_mpi(comm, count * sizeof *values)) {
        return;
    }
    MPI_Reduce(comm_rank(comm) == 0 ? MPI_IN_PLACE : values, comm_rank(comm) == 0 ? values : NULL,
               (int)count, MPI_UINT16_T, MPI_MAX, 0, comm_handle(comm));
}
