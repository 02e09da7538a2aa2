// The parts of a step that are timed.
#pragma once

typedef enum {
    PHASE_EXCHANGE,
    PHASE_SORT,
    PHASE_PLAN,
    PHASE_ROUTE,
    PHASE_AVOID,
    PHASE_MOVE,
    PHASE_MEASURE,
    PHASE_OUTPUT,
    PHASE_BALANCE,
    PHASE_CHECKPOINT,
    PHASE_COUNT,
    PHASE_NONE = PHASE_COUNT, // start-up, and whatever else is not timed
} Phase;
