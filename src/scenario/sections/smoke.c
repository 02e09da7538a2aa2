// Smoke, which slows people from a given time on.
#include <math.h>

#include "scenario/geometry/shapes.h"

// Frantzich and Nilsson's line: m/s in clear air, and what each 1/m of extinction takes from it.
#define CLEAR_SPEED 0.706
#define SPEED_LOST 0.057
#define LEAST_FACTOR 0.1

static const Range EXTINCTION = {0, 100, " per m", false};

static bool read_course(const Section *item, const Node *list, TimedPath *course) {
    echo_node(item, list);
    FOR_CHILDREN(child, list) {
        Stop *stop = course->stops + course->count++;
        double pair[2] = {0};
        if (!read_numbers(item, child, "[time, extinction]", MOMENT, 2, pair) ||
            !read_number_node(item, child->last, "the extinction", EXTINCTION, &stop->point.x)) {
            return false;
        }
        stop->time = pair[0];
        if (stop > course->stops && stop->time < stop[-1].time) {
            return refuse(item, child,
                          "%g s comes before %g s; put the pairs [time, extinction] in order",
                          stop->time, stop[-1].time);
        }
    }
    return forbid(item, "begin", "goes with one extinction; a list has its own times");
}

static bool read_cloud(const Section *item, Smoke *smoke) {
    const Node *node = require(item, "extinction", "1");
    if (!node || !read_floor_key(item, &smoke->floor) ||
        !read_area_on_floor(item, smoke->floor, &smoke->area)) {
        return false;
    }
    TimedPath *course = &smoke->extinction;
    course->stops = POOL_NEW(item->loader->store, Stop, node->count + 1);
    if (node->kind == NODE_LIST && node->count > 0) {
        return read_course(item, node, course);
    }
    course->count = 1;
    return read_number(item, "extinction", EXTINCTION, &course->stops->point.x) &&
           read_number(item, "begin", MOMENT, &course->stops->time);
}

bool read_smoke(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    const Section *items = open_list(top, "smoke", &SMOKE_KEYS, &scenario->smoke_count);
    scenario->smoke = POOL_NEW(scenario->store, Smoke, scenario->smoke_count);
    bool read = items != NULL;
    for (int i = 0; read && i < scenario->smoke_count; i++) {
        read = read_cloud(items + i, scenario->smoke + i);
    }
    return read;
}

double smoke_factor(const Smoke *smoke, double time) {
    const TimedPath *course = &smoke->extinction;
    double extinction = time < course->stops->time ? 0 : path_at(course, time).point.x;
    return fmax(1 - extinction * SPEED_LOST / CLEAR_SPEED, LEAST_FACTOR);
}
