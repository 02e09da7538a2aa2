// The stand-in's cooperative groups. Each thread is alone in its group, which CUDA allows.
#pragma once

namespace cooperative_groups {
struct coalesced_group {
    static unsigned thread_rank() {
        return 0;
    }
    static unsigned size() {
        return 1;
    }
};

inline coalesced_group coalesced_threads() {
    return {};
}

inline coalesced_group labeled_partition(coalesced_group group, int) {
    return group;
}
} // namespace cooperative_groups
