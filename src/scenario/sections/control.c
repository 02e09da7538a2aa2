// The times at which an exit, a link or a door is shut.
#include "scenario/sections/control.h"

#include "scenario/schema/loader.h"

#define SHUT_FORMS "a time from which it is shut for good, [from, until], or a list of those"

static bool read_interval(const Section *item, Range range, const Node *node,
                          TimeInterval *interval) {
    double times[2] = {0, INFINITY};
    bool read = node->kind == NODE_LIST
                    ? read_numbers(item, node, "a spell [from, until]", range, 2, times)
                    : read_number_node(item, node, "a time in 'shut'", range, times);
    *interval = (TimeInterval){times[0], times[1]};
    double step = item->loader->scenario->step;
    return read &&
           (interval->until - interval->from >= step * (1 - 1e-9) ||
            refuse(item, node,
                   "it is shut from %g s until %g s; make that at least one time step (%g s)",
                   interval->from, interval->until, step));
}

static bool read_shut(const Section *item, const Key *key, const Node *node, void *target) {
    Control *control = target;
    if (node->kind != NODE_TEXT && node->kind != NODE_LIST) {
        return refuse(item, node, "'shut' must be " SHUT_FORMS ", not %s", describe(item, node));
    }
    echo_node(item, node);
    control->shut = POOL_NEW(item->loader->store, TimeInterval, node->count + 1);
    if (node->kind == NODE_TEXT || (node->count == 2 && node->first->kind != NODE_LIST)) {
        control->shut_count = 1;
        return read_interval(item, key->range, node, control->shut);
    }
    FOR_CHILDREN(child, node) {
        TimeInterval *interval = control->shut + control->shut_count++;
        if (!read_interval(item, key->range, child, interval)) {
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

const KeyType SHUT_TYPE = {
    .name = "times",
    .about = "Times say when something is shut. `60` shuts it for good from then on, `[5, 30]` "
             "shuts it between those times, and `[[5, 30], [50, 55], 120]` lists several in order.",
    .schema = "{type: [number, array], minimum: $min, maximum: $max, items: {anyOf: [" NUMBER_SCHEMA
              ", " TUPLE_SCHEMA(2, NUMBER_SCHEMA) "]}}",
    .read = read_shut};

const TimeInterval *shut_interval(const Control *control, double time) {
    for (int s = 0; s < control->shut_count && control->shut[s].from <= time; s++) {
        if (time < control->shut[s].until) {
            return control->shut + s;
        }
    }
    return NULL;
}
