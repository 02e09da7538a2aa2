// A log of where people were held up, and of how many passed each exit, link and door meanwhile.
//
// It is only read after the run. What became of each person is known by then, so nothing has to be
// assumed about the routes that people follow. Rank 0 keeps the log, whose size is bounded.
#pragma once

#include "sim/measure/queues/tracers.h"
#include "sim/measure/statistics.h"

#define QUEUE_CHECK_TIME 10.0 // s between two checks
enum { NO_TRACER = -1 };

// A tracer at one check. Their entries begin when they are first held up.
typedef struct {
    uint16_t tracer, floor;
    uint32_t agent_class : 30;
    uint32_t is_held : 1; // they have made less than half their free speed since the last check
    uint32_t has_goal : 1;
    float x, y;
} LogEntry;

typedef struct {
    double time; // s
    int64_t end; // of its entries, which follow those of the check before, by tracer
} LogCheck;

// Starts zeroed.
typedef struct {
    int32_t one_in;  // people for each tracer; 0 where no log is kept
    int32_t tracers; // how many there are
    size_t counters; // as counter_count gives them
    Buffer samples;

    // Only on rank 0.
    int32_t halvings;     // how often every other check was dropped to make room
    int64_t checks_taken; // whether kept or not
    TracerSample *latest; // by tracer
    bool *was_held;       // by tracer
    LIST(LogCheck) checks;
    LIST(LogEntry) entries;
    LIST(int32_t) passed; // by check and counter: the crossings so far, both ways together
} QueueLog;

// The log stays empty if the crowd is so large that its tracers would not show where a queue is.
void queue_log_create(QueueLog *log, const Comm *comm, const Scenario *scenario);
// Makes room for the people who have been added, as far as an entry can name them.
void queue_log_grow(QueueLog *log, const Scenario *scenario);
void queue_log_free(QueueLog *log, Backend *backend);
// Collective. The crowd must be sorted. It does nothing unless a check is due.
void queue_log_update(QueueLog *log, World *world, Statistics *statistics);
// Collective. Ends the log with a check that has only the crossings.
void queue_log_close(QueueLog *log, World *world, Statistics *statistics);
// Without a stored log, as in checkpoints of formats 1 and 2, the log begins at the next check.
void queue_log_archive(QueueLog *log, Archive *archive);

// Returns a person's number among the tracers, or NO_TRACER.
int32_t queue_log_tracer(const QueueLog *log, int32_t id);

static inline size_t queue_log_first_entry(const QueueLog *log, size_t check) {
    return check > 0 ? (size_t)log->checks.items[check - 1].end : 0;
}

static inline double queue_log_time(const QueueLog *log, size_t check) {
    return log->checks.items[check].time;
}
