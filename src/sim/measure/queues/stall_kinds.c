#include "sim/measure/queues/stall_kinds.h"

#define LEAST_PATIENCE 60.0 // s
// Tracers who must get away in that time. A deadlock lets someone slip out now and then.
enum { LEAST_AWAY = 3 };
// So many are due in that time at the lowest cap on flow. Tracers in a large crowd pass at random
// times, and need the wider margin.
enum { DUE_OF_ALL = 6, DUE_OF_SOME = 16 };

typedef struct {
    double duration; // s
    int32_t away;    // tracers who got away
} Window;

// The checks at which a stall's place was in a jam.
typedef struct Outflow {
    int32_t patch;
    bool is_covered; // by the log
    LIST(Window) checks;
} Outflow;

static double patience_of(const Scenario *scenario, int32_t one_in) {
    double lowest_flow = 1;
    for (int c = 0; c < counter_count(scenario); c++) {
        double cap = counter_control(scenario, c)->max_flow;
        lowest_flow = cap > 0 ? smaller(cap, lowest_flow) : lowest_flow;
    }
    return larger(LEAST_PATIENCE, (one_in > 1 ? DUE_OF_SOME * one_in : DUE_OF_ALL) / lowest_flow);
}

StallJudge stall_judge_create(const Hindsight *hindsight, StallFinding *stalls, size_t count) {
    StallJudge judge = {hindsight, stalls, count, NEW(Outflow, count),
                        patience_of(hindsight->graph->site->scenario, hindsight->log->one_in)};
    for (size_t s = 0; s < count; s++) {
        const Stall *stall = &stalls[s].stall;
        judge.outflows[s].patch =
            walk_graph_locate(hindsight->graph, stall->floor, stall->x, stall->y);
    }
    return judge;
}

// Nobody is held up at the log's first check, so that one says nothing.
void stall_judge_add(StallJudge *judge, const Jams *jams) {
    double time = queue_log_time(judge->hindsight->log, jams->check);
    double next = queue_log_time(judge->hindsight->log, jams->check + 1);
    for (size_t s = 0; s < judge->count && jams->check > 0; s++) {
        const Stall *stall = &judge->stalls[s].stall;
        Outflow *outflow = judge->outflows + s;
        if (next > stall->from && time < stall->until) {
            outflow->is_covered = true;
            if (outflow->patch != NO_PATCH && is_in_jam(jams, outflow->patch)) {
                LIST_PUSH(outflow->checks,
                          (Window){next - time, jam_outflow(jams, outflow->patch)});
            }
        }
    }
}

// Adds up the checks before `end`, until they last for `duration` s or run out.
static Window window_before(const Outflow *outflow, size_t end, double duration) {
    Window sum = {0};
    while (end-- > 0 && sum.duration < duration) {
        sum.duration += outflow->checks.items[end].duration;
        sum.away += outflow->checks.items[end].away;
    }
    return sum;
}

// Of a stall that lasts, the user needs to know whether more time would clear it, so its last
// window counts. Of any other, the worst does.
static Window telling_window(const Outflow *outflow, bool lasts, double duration) {
    Window worst = window_before(outflow, outflow->checks.count, duration);
    for (size_t end = 1; end < outflow->checks.count && !lasts; end++) {
        Window window = window_before(outflow, end, duration);
        worst = window.duration >= duration && window.away < worst.away ? window : worst;
    }
    return worst;
}

// People who have no route wander, and so are in no jam. Their window is empty, which is a stall.
// In a large crowd, though, a short window may just have missed the tracers.
static StallKind kind_of(const Stall *stall, Window window, bool is_whole, int32_t one_in) {
    if (window.away >= (is_whole ? LEAST_AWAY : 1)) {
        return STALL_QUEUE;
    }
    bool is_sure = one_in == 1 || is_whole || stall->people >= LEAST_AWAY * one_in;
    return is_sure ? STALL_BLOCKED : STALL_UNKNOWN;
}

static void judge_stall(const StallJudge *judge, const Outflow *outflow, StallFinding *finding) {
    int32_t one_in = judge->hindsight->log->one_in;
    double duration = judge->patience - QUEUE_CHECK_TIME / 2; // as checks fall on whole steps
    Window window = telling_window(outflow, finding->stall.lasts, duration);
    finding->kind = kind_of(&finding->stall, window, window.duration >= duration, one_in);
    if (finding->kind != STALL_UNKNOWN) {
        finding->outflow = window.away * one_in / larger(window.duration, 1);
    }
}

void stall_judge_conclude(StallJudge *judge) {
    for (size_t s = 0; s < judge->count; s++) {
        if (judge->outflows[s].is_covered) {
            judge_stall(judge, judge->outflows + s, judge->stalls + s);
        }
        free(judge->outflows[s].checks.items);
    }
    free(judge->outflows);
}
