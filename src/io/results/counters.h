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
    int floors[2];     // they differ only for a link
    Segment line;      // unless `area` is set
    const Shape *area; // of an exit that is an area; else NULL
    const Control *control;
} Counter;

Counter counter_at(const Scenario *scenario, int index);
const char *counter_kind_name(CounterKind kind);
// Returns the m of its line that people can cross, or NAN for an area.
double counter_width(const Scenario *scenario, const Counter *counter);
// Returns the stair that a link leads onto or off, or NULL.
const Stair *counter_stair(const Scenario *scenario, const Counter *counter);
// Returns the distance in plan in m, or INFINITY from another floor.
double counter_distance(const Counter *counter, int floor, Point point);
