#include "partition/comm/redistribute.h"

#include <mpi.h>
#include <string.h>

#include "core/base/memory.h"
#include "partition/comm/comm.h"
#include "partition/comm/comm_counts.h"
#include "partition/comm/team.h"

// One more than there are ranks: the last is the total.
static int *starts_of(const int *counts) {
    int *starts = NEW(int, comm_size() + 1);
    for (int rank = 0; rank < comm_size(); rank++) {
        starts[rank + 1] = starts[rank] + counts[rank];
    }
    return starts;
}

void *redistribute(const void *records, size_t record_size, const int *counts, size_t *received) {
    int *incoming = NEW(int, comm_size());
    count_collective(comm_size() * sizeof *counts);
    MPI_Alltoall(counts, 1, MPI_INT, incoming, 1, MPI_INT, comm_team());
    int *starts = starts_of(counts);
    int *incoming_starts = starts_of(incoming);
    *received = (size_t)incoming_starts[comm_size()];
    void *result = memory_resize(NULL, *received, record_size);

    MPI_Datatype record = MPI_DATATYPE_NULL;
    MPI_Type_contiguous((int)record_size, MPI_BYTE, &record);
    MPI_Type_commit(&record);
    count_collective(starts[comm_size()] * record_size);
    MPI_Alltoallv(records, counts, starts, record, result, incoming, incoming_starts, record,
                  comm_team());
    MPI_Type_free(&record);
    free(incoming_starts);
    free(starts);
    free(incoming);
    return result;
}

void *redistribute_by(const void *records, size_t record_size, size_t count,
                      int (*rank_of)(const void *record, const void *context), const void *context,
                      size_t *received) {
    int *ranks = memory_resize(NULL, count, sizeof *ranks);
    int *counts = NEW(int, comm_size());
    for (size_t r = 0; r < count; r++) {
        ranks[r] = rank_of((const char *)records + r * record_size, context);
        counts[ranks[r]]++;
    }
    int *next = starts_of(counts);
    char *grouped = memory_resize(NULL, count, record_size);
    for (size_t r = 0; r < count; r++) {
        memcpy(grouped + next[ranks[r]]++ * record_size, (const char *)records + r * record_size,
               record_size);
    }
    free(ranks);
    void *result = redistribute(grouped, record_size, counts, received);
    free(grouped);
    free(next);
    free(counts);
    return result;
}

void *gather_on_first(const void *records, size_t record_size, size_t count, size_t *received) {
    int *counts = NEW(int, comm_size());
    counts[0] = (int)count;
    void *gathered = redistribute(records, record_size, counts, received);
    free(counts);
    return gathered;
}
