// A communicator, and the few collective operations that Throng uses. Every function that takes or
// returns data is collective.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/base/error.h"

typedef struct Comm Comm;

// These start and stop MPI, for a program that owns its process.
void comm_start(int *argc, char ***argv);
void comm_stop(void);

// Returns all ranks of the job.
const Comm *comm_world(void);
// Returns a communicator of the ranks that give the same `number`. Its comm_node_* figures still
// count all ranks of the machine.
Comm *comm_split(const Comm *whole, int number);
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
bool comm_reaches_devices(void);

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
// Returns the sum over the lower ranks.
int64_t comm_sum_before(const Comm *comm, int64_t value);
// Broadcasts from rank 0.
void comm_broadcast(const Comm *comm, void *data, size_t bytes);

// Returns true if no rank has an error. Otherwise every rank ends up holding the same one.
bool comm_agree(const Comm *comm, Error *error);
