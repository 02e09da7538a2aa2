// A communicator, and the few collective operations that Throng uses. Every function that takes or
// returns data is collective.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/base/error.h"
#include "core/base/memory.h"

typedef struct Comm Comm;

// Returns a communicator of this process alone. It needs no MPI.
Comm *comm_alone(void);
// Returns a copy of the communicator that MPI_Comm_c2f gave this handle for, or NULL on an error.
Comm *comm_from_fortran(int handle, Error *error);
int comm_to_fortran(const Comm *comm);
// Returns a communicator of the ranks that give the same `number`. Its ranks on this machine are
// still counted as the whole's.
Comm *comm_split(const Comm *whole, int number);
// Says that `ranks` share this machine, some of them outside the communicator.
void comm_share_node(Comm *comm, int ranks, int place);
// False once MPI has been stopped under it.
bool comm_is_usable(const Comm *comm);
// It may be NULL.
void comm_free(Comm *comm);

int comm_rank(const Comm *comm);
int comm_size(const Comm *comm);
// Returns how many ranks share this machine.
int comm_node_size(const Comm *comm);
// This one's place among them.
int comm_node_rank(const Comm *comm);
// Returns how many CPUs they may use between them.
int comm_node_cpus(const Comm *comm);
// Whether MPI can send from and receive into a GPU's memory.
bool comm_reaches_devices(const Comm *comm);

// Sums are over integers only, so they cannot depend on the partition.
void comm_sum(const Comm *comm, int64_t *values, size_t count);
void comm_max(const Comm *comm, double *values, size_t count);
void comm_highest(const Comm *comm, int64_t *values, size_t count);
// Only rank 0 gets the result.
void comm_highest_on_first(const Comm *comm, uint16_t *values, size_t count);
// Leaves on every rank the record that comes first in an order, which is given as to qsort() and
// has no ties between records that differ.
void comm_first(const Comm *comm, void *record, size_t bytes,
                int (*compare)(const void *, const void *));
// Adds the values of the lower ranks to this one's.
void comm_running_sum(const Comm *comm, int64_t *values, size_t count);
// Returns the sum over the lower ranks.
int64_t comm_sum_before(const Comm *comm, int64_t value);
// Broadcasts from rank 0.
void comm_broadcast(const Comm *comm, void *data, size_t bytes);
// Gives every rank the items of rank 0's LIST, with room for one more.
#define COMM_BROADCAST_LIST(comm, list)                            \
    do {                                                           \
        comm_broadcast(comm, &(list).count, sizeof((list).count)); \
        comm_broadcast(comm, LIST_RESERVE(list, (list).count + 1), \
                       (list).count * sizeof *(list).items);       \
    } while (0)

// Returns true if no rank has an error. Otherwise every rank ends up holding the same one.
bool comm_agree(const Comm *comm, Error *error);
