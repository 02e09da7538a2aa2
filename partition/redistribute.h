// Moves records between any two ranks. For the start and the end of a run, not for a step: all talk
// to all.
#pragma once

#include <stddef.h>

// Collective. `records` holds counts[0] records for rank 0, then counts[1] for rank 1, and so on.
// Returns those sent to this rank, in the order of their senders; release them with free().
void *redistribute(const void *records, size_t record_size, const int *counts, size_t *received);
// The same, with all records for rank 0.
void *gather_on_first(const void *records, size_t record_size, size_t count, size_t *received);
