#include "io/results/counters.h"

#include "scenario/geometry/plane.h"

#include <assert.h>

// A line on the outline has floor only beside it, so the floor is sampled this many m to each side.
#define BESIDE (2 * SCENARIO_SNAP)

Counter counter_at(const Scenario *scenario, int index) {
    assert(index >= 0 && index < counter_count(scenario));
    if (index < scenario->exit_count) {
        const Exit *exit = scenario->exits + index;
        return (Counter){COUNTER_EXIT,
                         exit->name,
                         {exit->floor, exit->floor},
                         exit->line,
                         exit->is_area ? &exit->area : NULL,
                         &exit->control};
    }
    index -= scenario->exit_count;
    if (index < scenario->link_count) {
        const Link *link = scenario->links + index;
        return (Counter){COUNTER_LINK, link->name, {link->floors[0], link->floors[1]},
                         link->line,   NULL,       &link->control};
    }
    const MeasureLine *line = scenario->lines + (index - scenario->link_count);
    return (Counter){line->is_door ? COUNTER_DOOR : COUNTER_LINE,
                     line->name,
                     {line->floor, line->floor},
                     line->line,
                     NULL,
                     &line->control};
}

const char *counter_kind_name(CounterKind kind) {
    static const char *const names[COUNTER_KIND_COUNT] = {"exit", "link", "line", "door"};
    return names[kind];
}

double counter_width(const Scenario *scenario, const Counter *counter) {
    if (counter->area) {
        return NAN;
    }
    const Span whole = {0, INFINITY};
    Spans left = shape_spans(&scenario->floors[counter->floors[0]].walkable,
                             segment_shift(counter->line, BESIDE));
    Spans right = shape_spans(&scenario->floors[counter->floors[1]].walkable,
                              segment_shift(counter->line, -BESIDE));
    Spans both = spans_common(&left, &right);
    double width = spans_length(&both, whole);
    if (counter->kind == COUNTER_EXIT) { // floor on either side will do
        width = spans_length(&left, whole) + spans_length(&right, whole) - width;
    }
    free(left.items);
    free(right.items);
    free(both.items);
    return width;
}

const Stair *counter_stair(const Scenario *scenario, const Counter *counter) {
    const Stair *stair = NULL;
    for (int end = 0; end < 2 && counter->kind == COUNTER_LINK && !stair; end++) {
        Segment beside = segment_shift(counter->line, end == 0 ? BESIDE : -BESIDE);
        Point middle = {(beside.a.x + beside.b.x) / 2, (beside.a.y + beside.b.y) / 2};
        stair = stair_at(scenario->floors + counter->floors[end], middle);
    }
    return stair;
}

double counter_distance(const Counter *counter, int floor, Point point) {
    if (floor != counter->floors[0] && floor != counter->floors[1]) {
        return INFINITY;
    }
    if (!counter->area) {
        return segment_distance(counter->line, point);
    }
    double distance = shape_holds(counter->area, point) ? 0 : INFINITY;
    for (int e = 0; e < counter->area->edge_count; e++) {
        distance = fmin(distance, segment_distance(counter->area->edges[e], point));
    }
    return distance;
}
