// The keys of `gates`, which are areas that open and shut periodically.
#include "scenario/schema/loader.h"

#define LONGEST_PERIOD 1e6 // s

static bool read_opening(const Section *item, const Key *key, const Node *node, void *target) {
    Gate *gate = target;
    Key within_two_periods = *key;
    within_two_periods.range.max = 2 * gate->period;
    double open[2] = {0};
    if (!PAIR_TYPE.read(item, &within_two_periods, node, open)) {
        return false;
    }
    gate->opens = open[0];
    gate->closes = open[1];
    double step = item->loader->scenario->step;
    return (open[1] - open[0] <= gate->period && open[1] - open[0] >= step * (1 - 1e-9)) ||
           refuse(
               item, node,
               "it is open for %g s; that must be from one time step (%g s) to the period (%g s)",
               open[1] - open[0], step, gate->period);
}

static const Key ROWS[] = {
    {NAME_KEY},
    {FLOOR_KEY(Gate)},
    {SHAPE(Gate, area), REQUIRED(AREA_EXAMPLE),
     .about = "Nobody enters this area while the gate is shut, but those in it walk on."},
    {NUMBER(Gate, period), RANGE(0.01, LONGEST_PERIOD, "s"), REQUIRED("60"),
     .about = "The gate's cycle lasts this long."},
    {"open", &PAIR_TYPE, RANGE(0, 2 * LONGEST_PERIOD, "s"), .read = read_opening,
     REQUIRED("[0, 20]"),
     .about = "The gate is open between these times of each period, and the second may lie in the "
              "next period."},
    {0}};
static const Keys KEYS = {"in a gate", ROWS, .noun = "gate",
                          .about =
                              "Routes count a gate as slower by the share of time that it is open, "
                              "so people wait at it and do not turn away when it shuts."};

static bool read_gate(const Section *item, void *object) {
    *(Gate *)object = (Gate){.name = item->name, .source = item->source};
    return read_keys(item, object);
}

static bool read_gates(const Section *top, void *storage) {
    (void)storage;
    Scenario *scenario = top->loader->scenario;
    scenario->gates = read_list(top, "gates", read_gate, sizeof(Gate), &scenario->gate_count);
    return scenario->gates != NULL;
}

const Extension gates_extension = {
    .key = {"gates", &LIST_TYPE, .keys = &KEYS,
            .about =
                "Gates are areas that open and shut in a cycle, such as a crossing under lights."},
    .stage = READ_AFTER_FLOORS,
    .read = read_gates};
