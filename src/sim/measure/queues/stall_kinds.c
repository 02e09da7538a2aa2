#include "sim/measure/queues/stall_kinds.h"

#define LEAST_PATIENCE 40.0 // s
#define TRACERS_DUE 3.0     // who should have passed in that time, even at the lowest cap on flow

typedef struct Spell {
    int32_t patch;
    double watched;          // s that the log covers
    double blocked, longest; // s in which nobody got away: up to now, and at most
} Spell;

static double patience_of(const Scenario *scenario, int32_t one_in) {
    double lowest_flow = 1;
    for (int c = 0; c < counter_count(scenario); c++) {
        double cap = counter_control(scenario, c)->max_flow;
        lowest_flow = cap > 0 ? smaller(cap, lowest_flow) : lowest_flow;
    }
    return larger(LEAST_PATIENCE, TRACERS_DUE * one_in / lowest_flow);
}

StallJudge stall_judge_create(const Hindsight *hindsight, StallFinding *stalls, size_t count) {
    StallJudge judge = {hindsight, stalls, count, NEW(Spell, count),
                        patience_of(hindsight->graph->site->scenario, hindsight->log->one_in)};
    for (size_t s = 0; s < count; s++) {
        const Stall *stall = &stalls[s].stall;
        judge.spells[s].patch = walk_graph_locate(hindsight->graph, stall->floor, stall->x, stall->y);
    }
    return judge;
}

// Nobody is held up at the log's first check, so that one says nothing.
void stall_judge_add(StallJudge *judge, const Jams *jams) {
    double time = queue_log_time(judge->hindsight->log, jams->check);
    double next = queue_log_time(judge->hindsight->log, jams->check + 1);
    for (size_t s = 0; s < judge->count && jams->check > 0; s++) {
        const Stall *stall = &judge->stalls[s].stall;
        Spell *spell = judge->spells + s;
        double shared = smaller(next, stall->until) - larger(time, stall->from);
        if (shared > 0) {
            bool moves = spell->patch != NO_PATCH && is_served(jams, spell->patch);
            spell->watched += shared;
            spell->blocked = moves ? 0 : spell->blocked + shared;
            spell->longest = larger(spell->longest, spell->blocked);
        }
    }
}

// Of a stall that lasts, the user needs to know whether more time would clear it. So only its last
// spell counts.
void stall_judge_conclude(StallJudge *judge) {
    for (size_t s = 0; s < judge->count; s++) {
        StallFinding *finding = judge->stalls + s;
        const Spell *spell = judge->spells + s;
        if (spell->watched > 0) {
            finding->blocked_time = finding->stall.lasts ? spell->blocked : spell->longest;
            bool is_blocked = finding->blocked_time > smaller(judge->patience, spell->watched) - 0.5;
            finding->kind = is_blocked ? STALL_BLOCKED : STALL_QUEUE;
        }
    }
    free(judge->spells);
}
