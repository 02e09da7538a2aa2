// Moves records between any two ranks. It is an all-to-all, so an ordinary step does not use it.
#pragma once

#include "partition/comm/comm.h"
#include <stddef.h>

// Collective. `records` holds counts[0] records for rank 0, then counts[1] for rank 1, and so on.
// Returns those sent to this rank, in the order of their senders; release them with free().
void *redistribute(const Comm *comm, const void *records, size_t record_size, const int *counts,
                   size_t *received);
// Does the same for records in any order. `rank_of` says where each goes.
void *redistribute_by(const Comm *comm, const void *records, size_t record_size, size_t count,
                      int (*rank_of)(const void *record, const void *context), const void *context,
                      size_t *received);
// Does the same, with all records going to rank 0.
void *gather_on_first(const Comm *comm, const void *records, size_t record_size, size_t count,
                      size_t *received);
// Does the same, with all records going to every rank.
void *gather_on_all(const Comm *comm, const void *records, size_t record_size, size_t count,
                    size_t *received);
