#include "partition/comm/redistribute.h"

#include <mpi.h>
#include <string.h>

#include "core/base/memory.h"
#include "partition/comm/comm.h"
#include "partition/comm/comm_counts.h"
#include "partition/comm/handle.h"

// Returns each rank's offset, and then the total.
static int *starts_of(const Comm *comm, const int *counts) {
    int *starts = NEW(int, comm_size(comm) + 1);
    for (int rank = 0; rank < comm_size(comm); rank++) {
        starts[rank + 1] = starts[rank] + counts[rank];
    }
    return starts;
}

void *redistribute(const Comm *comm, const void *records, size_t record_size, const int *counts,
                   size_t *received) {
    if (comm_size(comm) == 1) {
        *received = (size_t)counts[0];
        return memory_copy(records, *received, record_size);
    }
    int *incoming = NEW(int, comm_size(comm));
    count_collective(comm_size(comm) * sizeof *counts);
    MPI_Alltoall(counts, 1, MPI_INT, incoming, 1, MPI_INT, comm_handle(comm));
    int *starts = starts_of(comm, counts);
    int *incoming_starts = starts_of(comm, incoming);
    *received = (size_t)incoming_starts[comm_size(comm)];
    void *result = memory_resize(NULL, *received, record_size);

    MPI_Datatype record = MPI_DATATYPE_NULL;
    MPI_Type_contiguous((int)record_size, MPI_BYTE, &record);
    MPI_Type_commit(&record);
    count_collective(starts[comm_size(comm)] * record_size);
    MPI_Alltoallv(records, counts, starts, record, result, incoming, incoming_starts, record,
                  comm_handle(comm));
    MPI_Type_free(&record);
    free(incoming_starts);
    free(starts);
    free(incoming);
    return result;
}

void *redistribute_by(const Comm *comm, const void *records, size_t record_size, size_t count,
                      int (*rank_of)(const void *record, const void *context), const void *context,
                      size_t *received) {
    int *ranks = memory_resize(NULL, count, sizeof *ranks);
    int *counts = NEW(int, comm_size(comm));
    for (size_t r = 0; r < count; r++) {
        ranks[r] = rank_of((const char *)records + r * record_size, context);
        counts[ranks[r]]++;
    }
    int *next = starts_of(comm, counts);
    char *grouped = memory_resize(NULL, count, record_size);
    for (size_t r = 0; r < count; r++) {
        memcpy(grouped + next[ranks[r]]++ * record_size, (const char *)records + r * record_size,
               record_size);
    }
    free(ranks);
    void *result = redistribute(comm, grouped, record_size, counts, received);
    free(grouped);
    free(next);
    free(counts);
    return result;
}

void *gather_on_first(const Comm *comm, const void *records, size_t record_size, size_t count,
                      size_t *received) {
    int *counts = NEW(int, comm_size(comm));
    counts[0] = (int)count;
    void *gathered = redistribute(comm, records, record_size, counts, received);
    free(counts);
    return gathered;
}

void *gather_on_all(const Comm *comm, const void *records, size_t record_size, size_t count,
                    size_t *received) {
    void *gathered = gather_on_first(comm, records, record_size, count, received);
    comm_broadcast(comm, received, sizeof *received);
    gathered = memory_resize(gathered, *received, record_size);
    comm_broadcast(comm, gathered, *received * record_size);
    return gathered;
}
