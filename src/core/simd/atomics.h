// Totals that many lanes and threads share. They are integers, so that the order cannot matter.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "core/simd/inline.h"

#if defined(__CUDACC__) || defined(__CUDA_ARCH__)
#include <cooperative_groups.h>
#include <cooperative_groups/reduce.h>
#endif

// NOLINTBEGIN(readability-non-const-parameter): the check does not see through the builtins.

// Returns the total before.
INLINE int64_t shared_add(int64_t *total, int64_t amount) {
#ifdef __CUDA_ARCH__
    return (int64_t)atomicAdd((unsigned long long *)total, (unsigned long long)amount);
#else
    return __atomic_fetch_add(total, amount, __ATOMIC_RELAXED);
#endif
}

// Does the same for a total that most people add to. Atomics on one address take turns, so the
// threads of a warp first add up among themselves.
INLINE void shared_sum(int64_t *total, int64_t amount) {
#ifdef __CUDA_ARCH__
    namespace groups = cooperative_groups;
    auto adders = groups::labeled_partition(groups::coalesced_threads(),
                                            (int)((uintptr_t)total / sizeof *total));
    amount = groups::reduce(adders, amount, groups::plus<int64_t>());
    if (adders.thread_rank() > 0) {
        return;
    }
#endif
    shared_add(total, amount);
}

// Does the same for totals that lie side by side, and are the same for all threads. A thread takes
// each, so that they go to memory as one request.
INLINE void shared_sum_each(int64_t *totals, const int64_t *amounts, int count) {
#ifdef __CUDA_ARCH__
    namespace groups = cooperative_groups;
    auto adders = groups::coalesced_threads();
    int rank = (int)adders.thread_rank();
    if ((int)adders.size() >= count) {
        int64_t own = 0;
        for (int k = 0; k < count; k++) {
            int64_t sum = groups::reduce(adders, amounts[k], groups::plus<int64_t>());
            own = k == rank ? sum : own;
        }
        if (rank < count) {
            shared_add(totals + rank, own);
        }
        return;
    }
#endif
    for (int k = 0; k < count; k++) {
        shared_add(totals + k, amounts[k]);
    }
}

INLINE void shared_add_int(int32_t *total, int32_t amount) {
#ifdef __CUDA_ARCH__
    atomicAdd(total, amount);
#else
    __atomic_fetch_add(total, amount, __ATOMIC_RELAXED);
#endif
}

INLINE void shared_raise(int64_t *highest, int64_t value) {
#ifdef __CUDA_ARCH__
    // The value only rises, so an old one from the cache costs at most a needless atomic.
    if (*highest < value) {
        atomicMax((long long *)highest, (long long)value);
    }
#else
    int64_t seen = __atomic_load_n(highest, __ATOMIC_RELAXED);
    while (seen < value && !__atomic_compare_exchange_n(highest, &seen, value, true,
                                                        __ATOMIC_RELAXED, __ATOMIC_RELAXED)) {
    }
#endif
}
// NOLINTEND(readability-non-const-parameter)
