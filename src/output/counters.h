// Exits, links, lines and doors as one list, in the order of `Sample.crossings`.
#pragma once

#include "scenario/scenario.h"

typedef enum {
    COUNTER_EXIT,
    COUNTER_LINK,
    COUNTER_LINE,
    COUNTER_DOOR,
    COUNTER_KIND_COUNT
} CounterKind;

typedef struct {
    CounterKind kind;
    const char *name;
    int64_t forward, backward;
} Counter;

static inline Counter counter_at(const Scenario *scenario, const int64_t *crossings, int index) {
    const int64_t *pair = crossings + 2 * (int64_t)index;
    int link = index - scenario->exit_count, line = link - scenario->link_count;
    if (link < 0) {
        return (Counter){COUNTER_EXIT, scenario->exits[index].name, pair[0], pair[1]};
    }
    if (line < 0) {
        return (Counter){COUNTER_LINK, scenario->links[link].name, pair[0], pair[1]};
    }
    return (Counter){scenario->lines[line].is_door ? COUNTER_DOOR : COUNTER_LINE,
                     scenario->lines[line].name, pair[0], pair[1]};
}
