// What became of each person who was held up: the opening that they queued for, and when they got
// out.
#pragma once

#include "sim/figures.h"
#include "sim/measure/queues/openings.h"

// Where someone got away from a queue: the patches in which they were last held up, and next seen.
typedef struct {
    int32_t before, after; // the second may be NO_PATCH
} QueueHead;
enum { NO_HEAD = -1 };

// What is known of an entry of the log in which someone is held up.
typedef struct {
    int32_t patch;          // or NO_PATCH
    int32_t opening : 31;   // the next that they passed, or NO_OPENING
    uint32_t gets_away : 1; // they next left the site or walked off
    int32_t head;           // at which they did so, now or later; or NO_HEAD
} Outcome;

typedef struct {
    int32_t exit;   // as in `PersonRow`
    float out_time; // s at which they arrived, or the run ended
    float held_at;  // s at which they were first held up
} TracerFate;

typedef struct {
    const QueueLog *log;
    const WalkGraph *graph;
    Outcome *outcomes; // by entry
    TracerFate *fates; // by tracer
    LIST(QueueHead) heads;
} Hindsight;

// The log must be closed. `rows` are the tracers', in any order.
Hindsight hindsight_create(const QueueLog *log, const WalkGraph *graph, const PersonRow *rows,
                           size_t count);
void hindsight_free(Hindsight *hindsight);

// Whether an entry is of someone who is held up at a known place.
static inline bool is_queuing(const Hindsight *hindsight, size_t entry) {
    return hindsight->outcomes[entry].patch != NO_PATCH;
}
