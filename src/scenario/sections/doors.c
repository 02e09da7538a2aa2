// Doors, and what they share with exits and links: a schedule, a cap on flow, a direction.
#include <math.h>
#include <string.h>

#include "scenario/geometry/plane.h"
#include "scenario/geometry/shapes.h"

#define JAMB_MISS 0.1 // m: the least radius
#define SHUT_FORMS "a time from which it is shut for good, [from, until], or a list of those"

static bool read_interval(const Section *item, const Node *node, TimeInterval *interval) {
    double times[2] = {0, INFINITY};
    bool read = node->kind == NODE_LIST
                    ? read_numbers(item, node, "a spell [from, until]", MOMENT, 2, times)
                    : read_number_node(item, node, "a time in 'shut'", MOMENT, times);
    *interval = (TimeInterval){times[0], times[1]};
    double step = item->loader->scenario->step;
    return read &&
           (interval->until - interval->from >= step * (1 - 1e-9) ||
            refuse(item, node,
                   "it is shut from %g s until %g s; make that at least one time step (%g s)",
                   interval->from, interval->until, step));
}

static bool read_intervals(const Section *item, const Node *node, Control *control) {
    if (node->kind != NODE_TEXT && node->kind != NODE_LIST) {
        return refuse(item, node, "'shut' must be " SHUT_FORMS ", not %s", describe(item, node));
    }
    echo_node(item, node);
    control->shut = POOL_NEW(item->loader->store, TimeInterval, node->count + 1);
    if (node->kind == NODE_TEXT || (node->count == 2 && node->first->kind != NODE_LIST)) {
        control->shut_count = 1;
        return read_interval(item, node, control->shut);
    }
    FOR_CHILDREN(child, node) {
        TimeInterval *interval = control->shut + control->shut_count++;
        if (!read_interval(item, child, interval)) {
            return false;
        }
        if (interval > control->shut && interval->from <= interval[-1].until) {
            return refuse(item, child,
                          "it shuts at %g s, but is shut already; put the spells [from, until] in "
                          "order and apart, and a single time, which is for good, last",
                          interval->from);
        }
    }
    return true;
}

bool read_control(const Section *item, Control *control) {
    const Node *shut = node_find(item->node, "shut");
    return (!shut || read_intervals(item, shut, control)) &&
           (!node_find(item->node, "reroute") || read_flag(item, "reroute", &control->reroutes)) &&
           (!node_find(item->node, "one_way") || read_flag(item, "one_way", &control->one_way)) &&
           read_if_given(item, "max_flow", (Range){0.001, 1e4, " people a second", false},
                         &control->max_flow);
}

// An end may also meet another door, as in a row of turnstiles.
static bool check_jamb(const Section *item, const MeasureLine *door, Point end) {
    const Scenario *scenario = item->loader->scenario;
    const Shape *floor = &scenario->floors[door->floor].walkable;
    double gap = shape_holds(floor, end) ? INFINITY : 0;
    for (int e = 0; e < floor->edge_count; e++) {
        gap = fmin(gap, segment_distance(floor->edges[e], end));
    }
    for (const MeasureLine *other = scenario->lines;
         gap > JAMB_MISS && other < scenario->lines + scenario->line_count; other++) {
        if (other != door && other->is_door && other->floor == door->floor) {
            gap = fmin(gap, segment_distance(other->line, end));
        }
    }
    return gap <= JAMB_MISS || refuse(item, node_find(item->node, "line"),
                                      "its end at %s is %.2g m from any wall, so people could slip "
                                      "round it; draw it from jamb to jamb",
                                      describe_point(item->loader, end), gap);
}

static bool has_controls(const Scenario *scenario) {
    for (int c = 0; c < counter_count(scenario); c++) {
        const Control *control = counter_control(scenario, c);
        if (control->shut_count > 0 || control->one_way || control->max_flow > 0) {
            return true;
        }
    }
    return false;
}

bool read_doors(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    int count = 0;
    const Section *items = open_list(top, "doors", &DOOR_KEYS, &count);
    MeasureLine *lines = POOL_NEW(scenario->store, MeasureLine, scenario->line_count + count);
    scenario->lines = memcpy(lines, scenario->lines, scenario->line_count * sizeof *lines);
    bool read = items != NULL;
    for (int i = 0; read && i < count; i++) {
        MeasureLine *door = lines + scenario->line_count++;
        *door = (MeasureLine){.name = items[i].name, .source = items[i].source, .is_door = true};
        read = read_floor_key(items + i, &door->floor) &&
               read_line_on_floor(items + i, door->floor, &door->line) &&
               read_control(items + i, &door->control);
    }
    for (int i = 0; read && i < count; i++) {
        const MeasureLine *door = lines + (scenario->line_count - count + i);
        read =
            check_jamb(items + i, door, door->line.a) && check_jamb(items + i, door, door->line.b);
    }
    scenario->door_count = count;
    scenario->has_controls = has_controls(scenario); // the doors are the last counters
    return read;
}

const TimeInterval *shut_interval(const Control *control, double time) {
    for (int s = 0; s < control->shut_count && control->shut[s].from <= time; s++) {
        if (time < control->shut[s].until) {
            return control->shut + s;
        }
    }
    return NULL;
}

const Control *counter_control(const Scenario *scenario, int counter) {
    int link = counter - scenario->exit_count;
    int line = link - scenario->link_count;
    if (link < 0) {
        return &scenario->exits[counter].control;
    }
    return line < 0 ? &scenario->links[link].control : &scenario->lines[line].control;
}
