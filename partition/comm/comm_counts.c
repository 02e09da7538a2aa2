#include "partition/comm/comm_counts.h"

static _Thread_local CommCounts counts;

CommCounts comm_counts(void) {
    return counts;
}

void count_message(size_t bytes) {
    counts.messages++;
    counts.bytes += (int64_t)bytes;
}

void count_collective(size_t bytes) {
    counts.collectives++;
    counts.collective_bytes += (int64_t)bytes;
}
