// The ranks, and the few ways in which they all talk at once. Every function that takes or
// returns data is collective.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/base/error.h"

void comm_start(int *argc, char ***argv);
void comm_stop(void);

// Splits all ranks into teams by their `number`. Until they rejoin, a rank knows only its own team,
// but for those that share its machine.
void comm_split(int number);
void comm_rejoin(void);

int comm_rank(void);
int comm_size(void);
// How many ranks share this machine.
int comm_node_size(void);
// This one's place among them.
int comm_node_rank(void);
// How many CPUs they may use between them.
int comm_node_cpus(void);
// Whether MPI can send from and receive into a GPU's memory.
bool comm_reaches_devices(void);

// Sums are over integers only, so they cannot depend on the partition.
void comm_sum(int64_t *values, size_t count);
void comm_max(double *values, size_t count);
void comm_highest(int64_t *values, size_t count);
// Only rank 0 gets the result.
void comm_highest_on_first(uint16_t *values, size_t count);
// Leaves on every rank the record that comes first in an order, which is given as to qsort() and
// has no ties between records that differ.
void comm_first(void *record, size_t bytes, int (*compare)(const void *, const void *));
// The sum over the lower ranks.
int64_t comm_sum_before(int64_t value);
// From rank 0.
void comm_broadcast(void *data, size_t bytes);

// True if no rank has an error. Otherwise every rank ends up holding the same one.
bool comm_agree(Error *error);
