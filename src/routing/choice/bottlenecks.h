// The places at which people may have to queue. They are numbered like the counters: exits, links,
// lines and doors. Then comes one that stands for any goal or waypoint, and then the gaps that the
// scenario does not name. A *passage* is a bottleneck in one direction.
#pragma once

#include "core/base/memory.h"
#include "site/geometry.h"

typedef enum {
    BOTTLENECK_EXIT,
    BOTTLENECK_LINK,
    BOTTLENECK_OPENING, // a door or a gap
    BOTTLENECK_NONE,    // a measuring line, or the goal
} BottleneckKind;

typedef struct {
    BottleneckKind kind;
    int32_t floors[2]; // on the line's left and right
    Edge line;
    float rate;             // people a second, until a queue shows otherwise
    const Control *control; // NULL for a gap
} Bottleneck;

typedef LIST(Bottleneck) Bottlenecks;

// Release its items with free().
Bottlenecks list_bottlenecks(const Scenario *scenario, bool with_gaps);

// Passages are numbered like `Tally.crossings`. An exit and the goal have only the first of the
// two.
static inline int32_t passage_through(int32_t bottleneck, bool from_left) {
    return 2 * bottleneck + !from_left;
}

static inline int32_t goal_passage(const Scenario *scenario) {
    return passage_through(counter_count(scenario), true);
}
