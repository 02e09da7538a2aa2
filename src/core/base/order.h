// Ordering by several criteria.
#pragma once

#include <stddef.h>

// A comparison for qsort(). `leads` holds by how much one item exceeds the other on each criterion,
// the most important first. The item that leads on the first criterion that differs comes first.
static inline int order_by_leads(const double *leads, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (leads[i] != 0) {
            return leads[i] > 0 ? -1 : 1;
        }
    }
    return 0;
}
