// Tells a stall from a queue that moves. Someone deep in a queue may stand for minutes, so what
// counts is whether people get away from the jam that they are in.
#pragma once

#include "sim/measure/queues/jams.h"

typedef struct {
    const Hindsight *hindsight;
    StallFinding *stalls;
    size_t count;
    struct Outflow *outflows; // by stall
    double patience;          // s over which a jam is judged
} StallJudge;

StallJudge stall_judge_create(const Hindsight *hindsight, StallFinding *stalls, size_t count);
// Call it for each check in turn.
void stall_judge_add(StallJudge *judge, const Jams *jams);
// Sets each stall's `kind` and `outflow`, and frees the judge.
void stall_judge_conclude(StallJudge *judge);
