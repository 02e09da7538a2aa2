#pragma once

#include <stddef.h>

// For qsort(). By how much one leads the other in each respect, the weightiest first: whoever leads
// in the first that differs comes first.
static inline int order_by_leads(const double *leads, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (leads[i] != 0) {
            return leads[i] > 0 ? -1 : 1;
        }
    }
    return 0;
}
