// Decides what the review of the queues has to cover, so that a run without queues pays nothing and
// a large site pays only near them.
#pragma once

#include "sim/figures.h"
#include "sim/measure/queues/queue_log.h"

typedef struct {
    bool is_empty;
    double radius; // m, of the body for which ways are sought
    bool *tiles;   // by the rank's own tile; release it with free()
} ReviewScope;

// Collective. The stalls matter on rank 0.
ReviewScope review_scope(const Site *site, const QueueLog *log, const StallFinding *stalls,
                         size_t stall_count);
