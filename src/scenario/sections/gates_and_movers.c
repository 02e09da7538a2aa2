// What changes with time on a floor: periodic gates and moving obstacles.
#include "scenario/geometry/shapes.h"

static bool read_opening(const Section *item, Gate *gate) {
    double open[2] = {0};
    const Node *node = require(item, "open", "[0, 20]");
    if (!node || !read_rising_pair(item, "open", (Range){0, 2 * gate->period, " s", false}, open)) {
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

static bool read_gate(const Section *item, Gate *gate) {
    *gate = (Gate){.name = item->name, .source = item->source};
    return read_floor_key(item, &gate->floor) &&
           read_area_on_floor(item, gate->floor, &gate->area) && require(item, "period", "60") &&
           read_number(item, "period", (Range){0.01, 1e6, " s", false}, &gate->period) &&
           read_opening(item, gate);
}

bool read_gates(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    const Section *items = open_list(top, "gates", &GATE_KEYS, &scenario->gate_count);
    scenario->gates = POOL_NEW(scenario->store, Gate, scenario->gate_count);
    bool read = items != NULL;
    for (int i = 0; read && i < scenario->gate_count; i++) {
        read = read_gate(&items[i], &scenario->gates[i]);
    }
    return read;
}

static bool read_mover(const Section *item, Mover *mover) {
    *mover = (Mover){.name = item->name,
                     .source = item->source,
                     .radius = 1,
                     .ahead = 3,
                     .discomfort = 10,
                     .speed_factor = 1.3};
    const Node *path = require(item, "path", "[[0, 2, 5], [10, 28, 5]]");
    return path && read_floor_key(item, &mover->floor) && read_path(item, path, &mover->path) &&
           read_flag(item, "repeat", &mover->path.repeats) &&
           read_number(item, "radius", (Range){0.05, 100, " m", false}, &mover->radius) &&
           read_number(item, "ahead", (Range){0, 100, " s", false}, &mover->ahead) &&
           read_number(item, "discomfort", (Range){0, 1000, "", false}, &mover->discomfort) &&
           read_number(item, "speed_factor", (Range){1, 10, "", false}, &mover->speed_factor);
}

bool read_movers(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    const Section *items = open_list(top, "movers", &MOVER_KEYS, &scenario->mover_count);
    scenario->movers = POOL_NEW(scenario->store, Mover, scenario->mover_count);
    bool read = items != NULL;
    for (int i = 0; read && i < scenario->mover_count; i++) {
        read = read_mover(&items[i], &scenario->movers[i]);
    }
    return read;
}
