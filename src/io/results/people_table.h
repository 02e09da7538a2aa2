// people.csv, and what summary.json tells of those who are still inside.
#pragma once

#include "io/results/results.h"
#include "partition/comm/comm.h"

enum { REMAINING_LISTED = 10 };

// The people who did not arrive.
typedef struct {
    int64_t *by_floor;                 // release it with free()
    PersonRow first[REMAINING_LISTED]; // those with the lowest ids, on rank 0
    int first_count;
} Remaining;

// Both are collective. Between them the ranks give each person once, in any order.
bool people_table_write(const Comm *comm, const Scenario *scenario, Output output,
                        const PersonRow *rows, size_t count, Error *error);
Remaining people_table_remaining(const Comm *comm, const Scenario *scenario, const PersonRow *rows,
                                 size_t count);
